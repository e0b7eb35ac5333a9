// The engine's instructions. A frame holds the active constraint in register 0 (nothing until it is stored), then its
// arguments, then the rule's other heads and variables. Whenever control can leave a frame, registers 0 to `live` - 1
// hold values, and the rest nothing that matters.
#pragma once

#include "store/history.h"
#include "store/relation.h"
#include "terms/arithmetic.h"
#include "terms/host.h"
#include "terms/operand.h"

#include <cstdint>

#include <boost/container/flat_map.hpp>

namespace chrx {

// Each name is also the interpreter's function for it. "Else" goes to `jump`. An arithmetic instruction that cannot
// give an exact result on small integers evaluates its whole formula the general way.
// clang-format off
#define CHRX_INSTRUCTIONS(X)                                                                                           \
    X(load)             /* a := y                                                                                   */ \
    X(fresh)            /* a := a new variable                                                                      */ \
    X(literal)          /* a := a copy of the literal                                                               */ \
    X(build)            /* a := functor(operands)                                                                   */ \
    X(unpack)           /* a, a+1, ... := the arguments of b, which has the functor, else; y has a bit for each unused */ \
    X(identical)        /* b == y, else                                                                             */ \
    X(different)        /* b \== y, else                                                                            */ \
    X(type)             /* b passes the type test, else                                                             */ \
    X(order)            /* b and y compare so in the standard order, else; the symbol is the active one             */ \
    X(add)              /* a := b + y                                                                               */ \
    X(subtract)         /* a := b - y                                                                               */ \
    X(multiply)         /* a := b * y                                                                               */ \
    X(modulo)           /* a := b mod y                                                                             */ \
    X(function)         /* a := function(b, y)                                                                      */ \
    X(evaluate)         /* a := the formula                                                                         */ \
    X(less)             /* b < y, else                                                                              */ \
    X(less_or_equal)    /* b =< y, else                                                                             */ \
    X(greater)          /* b > y, else                                                                              */ \
    X(greater_or_equal) /* b >= y, else                                                                             */ \
    X(equal)            /* b =:= y, else                                                                            */ \
    X(not_equal)        /* b =\= y, else                                                                            */ \
    X(compare)          /* the formula's comparison holds, else                                                     */ \
    X(scan)             /* a, a+1, ... := the symbol's newest constraint and its arguments, else                    */ \
    X(probe)            /* the same, among those filed under the operands in the index, else                        */ \
    X(next)             /* a, a+1, ... := the next older one in the chain, and go to jump; go on if there is none   */ \
    X(prefetch)         /* have the processor fetch the candidate after head a in the chain                         */ \
    X(distinct)         /* heads a and b are two constraints, else                                                  */ \
    X(skip_newer)       /* a, a+1, ... := the first from head a on that is older than the head or job b, else       */ \
    X(open_guidance)    /* give the guided loop over head a its first state, in the registers below; see guidance.h */ \
    X(steer)            /* go to jump with a candidate to try; go on if none is left; or skip one to ask the guides */ \
    X(earn)             /* add one to the credit of guided loop a; take one from the count in b, else               */ \
    X(collect)          /* head b is an answer for guided loop a; register y has the newest so far                  */ \
    X(sort_answers)     /* put the answers for guided loop a in the order of the loop                               */ \
    X(postpone)         /* no guide of loop a has got to its end, so the loop goes on without them for a while      */ \
    X(reward)           /* the candidate of guided loop a has led to a firing, so the loop gets its credit back     */ \
    X(adopt)            /* a, a+1, ... := head b and its arguments, else                                            */ \
    X(integers)         /* the numeric arguments of the symbol's constraints are all small integers, else           */ \
    X(unfired)          /* the rule has not fired on the heads in operands, else                                    */ \
    X(fired)            /* note that now it has                                                                     */ \
    X(alive)            /* head a has not been removed, else                                                        */ \
    X(visible)          /* no guard that is running conceals head a, else                                           */ \
    X(describe)         /* a, a+1 := head b, which is of the symbol, as a term, and its identifier                  */ \
    X(admit)            /* the active constraint would watch no head variable of a guard that is running, else      */ \
    X(store)            /* store the active constraint, unless it has been                                          */ \
    X(remove)           /* remove head a from the symbol's relation                                                 */ \
    X(retire)           /* the same, and let the symbol's next constraint have its record                           */ \
    X(unify)            /* b = y, and wake what that concerns; or fail                                              */ \
    X(call)             /* activate the code at the entry on the operands                                           */ \
    X(tail_call)        /* the same, in place of this activation                                                    */ \
    X(wake)             /* reactivate the first of the watchers in register 0, and drop it from them                */ \
    X(goal)             /* have Prolog run goal(operands, results); the results arrive from register `live` on      */ \
    X(last_goal)        /* the same, with nothing to come back for unless a caller waits                            */ \
    X(test)             /* the same, keeping its first answer only, else                                            */ \
    X(search)           /* operand 0 is in the list in operand 1: skip b instructions, else; go on if in doubt      */ \
    X(choice)           /* have Prolog leave a choice point that resumes at jump                                    */ \
    X(select)           /* take the nth of the jumps that follow if b is case n, else                               */ \
    X(estimate)         /* a := the formula, if that needs no help from Prolog and is not NaN, else                 */ \
    X(schedule)         /* add a job with task y and the heads in operands, to the level; in a heap, at priority b   */ \
    X(dispatch)         /* start the next job, if it comes before the job y, else                                   */ \
    X(due)              /* a job added at the level would be started next, and before the job b, else               */ \
    X(recall)           /* a, a+1, ... := head y of the job b and its arguments, if it has not been removed, else   */ \
    X(senior)           /* head a is older than head b, else                                                        */ \
    X(woken)            /* there has been a binding since the active constraint was stored, else                    */ \
    X(hold)             /* new jobs wait from now on; else, if they do already                                      */ \
    X(release)          /* they wait no longer                                                                      */ \
    X(tally)            /* add one to the counter                                                                   */ \
    X(charge)           /* the time from now on goes to the counter                                                 */ \
    X(jump)             /* go to jump                                                                               */ \
    X(leave)            /* end this activation                                                                      */ \
    X(underflow)        /* the stack is empty: bring back the newest frozen frame, or finish                        */ \
    X(fail)             /* make Prolog backtrack                                                                    */
// clang-format on

#define CHRX_ENUMERATOR(name) name,
enum class Op : std::uint8_t { CHRX_INSTRUCTIONS(CHRX_ENUMERATOR) halt };
#undef CHRX_ENUMERATOR

struct Symbol;
struct IndexPlan;
struct Program;
struct Level;
struct GuidedLoop;
class ModeChecks;

// A count of events or of nanoseconds, in a profiled run.
using Counter = std::uint64_t;

// What a guard's attempt to bind a head variable does.
enum class Binding : std::uint8_t { Allowed, Fails, Raises };

struct HostGoal {
    const Program* program;
    std::int64_t rule;
    Functor functor;
    Register results;
    Binding binding;
    bool asks_for_inputs;
    bool conceals; // while it runs, no rule finds the active constraint and no binding wakes it
    Counter* time; // in a profiled run
};

struct Formula {
    Expression expression;
    bool is_comparison;
    Comparison comparison;
};

// The number of each case, by the bits of its constant or by key_of(its functor).
using Cases = boost::container::flat_map<std::uint64_t, std::int32_t>;
inline std::uint64_t key_of(Functor functor) {
    return static_cast<std::uint64_t>(functor) << 2U;
}

struct Instruction {
    constexpr Instruction() : symbol(nullptr) {}

    Op op = Op::halt;
    union {
        TypeTest type{};
        Comparison comparison;
        Function function;
        bool always;     // unfired, fired: keep a history even if no head can be woken
        bool gives_rest; // search: the list without that element arrives in register `live`
    };
    Register a = 0;
    Register b = 0;
    Register count = 0; // of operands or arguments; in arithmetic, of the formula's instructions after this one
    Register live = 0;
    std::int32_t jump = 0; // relative
    Operand y;
    union {
        const Operand* operands = nullptr;
        const Index* source;        // next: the index that it follows, if any
        const ModeChecks* promises; // identical, different, unpack, select: those that its terms rest on, if any
    };
    union {
        const Symbol* symbol;
        const IndexPlan* index;
        const HostGoal* goal;
        const Formula* formula;
        const Cases* cases;
        const Instruction* const* entry;
        const Level* level;
        const GuidedLoop* guided;
        Counter* counter;
        Chain chain;
        Functor functor;
        Literal literal;
        HistoryId history;
    };
};

} // namespace chrx
