// The instructions of the machine.
//
// Each activation of a constraint has a frame of registers. Register 0 holds the active constraint, or nothing until it
// is stored. Its arguments follow, and then the rule's other heads and its variables. Whenever control can leave a
// frame, the registers from 0 to `live` - 1 hold values, and the others hold nothing that matters.
//
// A predicate that runs in the engine has frames of the same form, with nothing in register 0.
//
// How to read the table below. Take this line:
//
//     X(probe)    head.. := the newest constraint that index has under the key operands, else
//
// - `probe` names the instruction, and also the function in vm/instructions/ that carries it out.
// - `head`, `index` and `operands` are fields of struct Instruction, which is at the end of this file. The name of a
//   field that is a register or an operand stands for the value there.
// - `x := ...` writes register x, and `x.. := ...` writes the registers from x on. A head takes one register for the
//   constraint, and one more for each of its `count` arguments.
// - `else` marks an instruction that can fail. It then goes to `jump`. Otherwise the next instruction follows.
//
// The arithmetic instructions with `left` and `right` work on small integers. One formula may take several of them, and
// the last has the whole `formula`. If any of them cannot give an exact result, that is evaluated the general way.
#pragma once

#include "store/history.h"
#include "store/relation.h"
#include "terms/arithmetic.h"
#include "terms/host.h"
#include "terms/operand.h"

#include <cstdint>

#include <boost/container/flat_map.hpp>

namespace chrx {

// clang-format off
#define CHRX_INSTRUCTIONS(X)                                                                                           \
  /* Terms. */                                                                                                         \
  X(load)             /* target := value */                                                                            \
  X(fresh)            /* target := a new variable */                                                                   \
  X(literal)          /* target := a copy of literal */                                                                \
  X(build)            /* target := functor(operands) */                                                                \
  X(unpack)           /* target.. := the arguments of term, if it has functor, else; skip those in unused */           \
  X(identical)        /* left == right, else */                                                                        \
  X(different)        /* left \== right, else */                                                                       \
  X(type)             /* term passes the test type, else */                                                            \
  X(order)            /* comparison holds of left and right in the standard order, else; symbol is the active one */   \
  X(select)           /* go to the nth of the jumps that follow if term is the nth of cases, else */                   \
  X(search)           /* operands are X, List and []: skip ahead if X is in List, else; go on if Prolog must decide */ \
  X(unify)            /* left = right, and wake the constraints that this concerns; backtrack if it fails */           \
  X(equate)           /* the same, but leave the variables that have constraints to the next `settle` */               \
  X(get)              /* as equate, of term and functor(operands); target.. := its arguments */                        \
  X(settle)           /* bind the variables that were left, and wake their constraints */                              \
  X(builtin)          /* as equate, run call on operands and go to jump; go on if Prolog must run it */                \
                                                                                                                       \
  /* Arithmetic. */                                                                                                    \
  X(add)              /* target := left + right */                                                                     \
  X(subtract)         /* target := left - right */                                                                     \
  X(multiply)         /* target := left * right */                                                                     \
  X(modulo)           /* target := left mod right */                                                                   \
  X(function)         /* target := function(left, right) */                                                            \
  X(evaluate)         /* target := formula */                                                                          \
  X(estimate)         /* target := formula; else, if that needs Prolog's help or is NaN */                             \
  X(less)             /* left < right, else */                                                                         \
  X(less_or_equal)    /* left =< right, else */                                                                        \
  X(greater)          /* left > right, else */                                                                         \
  X(greater_or_equal) /* left >= right, else */                                                                        \
  X(equal)            /* left =:= right, else */                                                                       \
  X(not_equal)        /* left =\= right, else */                                                                       \
  X(compare)          /* formula, which is a comparison, holds, else */                                                \
                                                                                                                       \
  /* Loops over partners. */                                                                                           \
  X(scan)             /* head.. := the newest constraint of symbol, else */                                            \
  X(probe)            /* head.. := the newest constraint that index has under the key operands, else */                \
  X(next)             /* head.. := the next older constraint in chain, and go to jump; go on if there is none */       \
  X(skip_newer)       /* head.. := the first in chain from head on that is older than age_limit, else */               \
  X(take_head)        /* head.. := other_head, else */                                                                 \
  X(prefetch)         /* have the processor fetch the constraint that follows head in chain */                         \
  X(distinct)         /* head and other_head are not the same constraint, else */                                      \
  X(all_integers)     /* symbol's constraints have only small integers in the arguments looked up by =:=, else */      \
                                                                                                                       \
  /* Guided loops, which vm/guidance.h explains. Each has guided, and head is the loop's candidate. */                 \
  X(open_guidance)    /* give the loop its first credit and allowance */                                               \
  X(choose_candidate) /* go to jump to try head; go on if no candidate is left; or skip one to ask the guides */       \
  X(count_guide_step) /* add one to the loop's credit, and take one from steps_left; else, if none was left */         \
  X(collect_answer)   /* add other_head to the guide's answers, of which newest holds the newest */                    \
  X(sort_answers)     /* put the answers in the order of the loop */                                                   \
  X(postpone_guides)  /* no guide has got to its end, so the loop goes on without them for a while */                  \
  X(renew_credit)     /* head has led to a firing, so the loop gets its first credit back */                           \
                                                                                                                       \
  /* The store. */                                                                                                     \
  X(store)            /* store the active constraint, which is of symbol, unless it has been stored */                 \
  X(remove)           /* remove head, which is of symbol */                                                            \
  X(remove_for_reuse) /* the same, and let the next constraint of symbol have its record */                            \
  X(alive)            /* head has not been removed, else */                                                            \
  X(visible)          /* no guard that is running conceals head, else */                                               \
  X(admit)            /* the active constraint would watch no head variable of a guard that is running, else */        \
  X(unfired)          /* history does not have the heads in operands, else */                                          \
  X(note_fired)       /* add the heads in operands to history */                                                       \
  X(describe)         /* target, target + 1 := other_head, which is of symbol, as a term, and its identifier */        \
                                                                                                                       \
  /* Control. */                                                                                                       \
  X(call)             /* activate the code at entry, with operands for arguments */                                    \
  X(tail_call)        /* the same, in place of this activation */                                                      \
  X(wake)             /* reactivate the first of the watchers in register 0, and drop it from them */                  \
  X(goal)             /* have Prolog run goal(operands, results); the results arrive from register live on */          \
  X(last_goal)        /* the same, with nothing to come back for unless a caller waits */                              \
  X(test)             /* the same as goal, but keep only the first answer, else */                                     \
  X(jump)             /* go to jump */                                                                                 \
  X(leave)            /* end this activation */                                                                        \
  X(underflow)        /* the stack is empty: bring back the newest frozen frame, or finish */                          \
  X(fail)             /* backtrack */                                                                                  \
  X(tally)            /* add one to counter */                                                                         \
  X(charge)           /* let the time from now on go to counter */                                                     \
                                                                                                                       \
  /* Choices, which vm/choices.h explains. A register names a choice by its time. */                                   \
  X(choose)           /* target := a new choice that goes to jump; if jump is 0, it only bounds a cut */               \
  X(keep)             /* freeze this frame, if a choice needs it */                                                    \
  X(cut)              /* remove choice, and all newer ones */                                                          \
  X(release)          /* remove choice if it is the newest and has no alternative, or gives_up its own */              \
  X(first_clause)     /* go to the first of clauses that may match, as next_clause does; else */                       \
  X(next_clause)      /* start clause number count; target := a choice for the later ones that may match */            \
                                                                                                                       \
  /* Predicates that run in the engine, which code/procedures.h explains. */                                           \
  X(is_translated)    /* the engine runs goal itself, else */                                                          \
  X(begin_guard)      /* goal is a guard, which runs until end_guard or until it fails */                              \
  X(end_guard)        /* the guard has succeeded */                                                                    \
  X(apply)            /* call the closure in operands with the others, in place of this if is_last; else */            \
  X(dispatch)         /* go to the code of procedure, once Prolog has said what that is */                             \
  X(tell)             /* go to the code of procedure, which is a constraint */                                         \
  X(prolog_call)      /* have Prolog call procedure, with the arguments of this activation */                          \
                                                                                                                       \
  /* The agenda. */                                                                                                    \
  X(schedule)         /* add a job for task and the heads in operands to level, at priority if that is a heap */       \
  X(run_next_job)     /* run the next job if it comes before the job bound, else */                                    \
  X(would_run_next)   /* a new job at level would be the next, and would come before job, else */                      \
  X(job_head)         /* head.. := the head of job that has head_number; else, if it has been removed */               \
  X(older)            /* head is older than other_head, else */                                                        \
  X(may_be_woken)     /* some variable has been bound since the active constraint was stored, else */                  \
  X(hold_jobs)        /* new jobs wait from now on; else, if they wait already */                                      \
  X(release_jobs)     /* they wait no longer */
// clang-format on

#define CHRX_ENUMERATOR(name) name,
enum class Op : std::uint8_t { CHRX_INSTRUCTIONS(CHRX_ENUMERATOR) halt };
#undef CHRX_ENUMERATOR

struct Symbol;
struct IndexPlan;
struct Program;
struct Level;
struct GuidedLoop;
struct Procedure;
struct BuiltinCall;
class ClauseIndex;
class ModeChecks;

// A count of events or of nanoseconds, in a profiled run.
using Counter = std::uint64_t;

// What a guard's attempt to bind a head variable does.
enum class Binding : std::uint8_t { Allowed, Fails, Raises };

// Counts the trips between Prolog and the engine that one place causes. Procedures::is_hot() reads it.
struct Heat {
    std::int64_t countdown = 0;
    std::int64_t interval = 0;
    std::int64_t excess_work = 0; // these two are for swipl/call_from_prolog.h
    bool was_reported = false;
};

struct Instruction;

// A goal that Prolog runs for a rule. The compiler has written a clause for it.
struct HostGoal {
    const Program* program;
    std::int64_t rule;
    Functor functor;
    Register arity;
    Register results; // the number of its last arguments that are outputs
    Binding binding;
    bool asks_for_inputs; // its clause starts with candidate_inputs/1
    bool conceals;        // while it runs, no rule finds the active constraint and no binding wakes it
    Counter* time;        // in a profiled run

    // The engine takes the goal over once it is hot.
    mutable Heat heat = {};
    mutable Procedure* procedure = nullptr;
    mutable const Instruction* entry = nullptr;
};

// An arithmetic expression or comparison as a whole, for when the instructions on small integers do not suffice.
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

// The fields of one union share their storage, so each instruction uses at most one field of each.
struct Instruction {
    constexpr Instruction() : Instruction(Op::halt) {}
    explicit constexpr Instruction(Op op) : op(op), symbol(nullptr) {}

    Op op;
    union {
        TypeTest type{};
        Comparison comparison;
        Function function;
        bool always;     // unfired, note_fired: keep a history even if no head can be woken
        bool is_last;    // apply
        bool has_known;  // get: some operand is not nothing
        bool gives_up;   // release
        bool has_cut;    // next_clause: make a choice even if no later clause may match
        bool gives_rest; // search: the list without the element arrives in register `live`
    };
    union {
        Register target = 0; // gets the result
        Register head;       // holds a constraint, whose arguments are in the registers after it
    };
    union {
        Register left = 0;   // holds the first of two terms or numbers
        Register term;       // holds the one term that is examined
        Register other_head; // holds a second constraint
        Register age_limit;  // holds a constraint or a job; if it holds nothing, no candidate is too new
        Register steps_left; // holds the number of candidates that a guide may still look at
        Register choice;     // holds the name of a choice
        Register job;        // holds a job, or nothing
        Register priority;   // holds a dynamic priority
        std::uint16_t skip;  // search: how far ahead the instruction is that follows a success
    };
    Register count = 0;    // of operands or arguments; in arithmetic, of the formula's instructions after this one
    Register live = 0;     // the number of registers in use
    std::int32_t jump = 0; // counted from this instruction
    union {
        Operand right{};           // the second of two terms or numbers
        Operand value;             // what is loaded
        Operand bound;             // a job, or nothing if any job may run
        std::int64_t unused;       // unpack, get: a bit for each argument that nothing reads
        Register newest;           // holds a guide's newest answer so far
        std::uint32_t task;        // the number of one of the active symbol's tasks
        std::uint32_t head_number; // counted from 0, which is the active head
    };
    union {
        const Operand* operands = nullptr;
        Counter* eagerness;            // choose, next_clause: how many more of its choices Prolog is to make
        const Index* followed_index;   // next: the index that `chain` belongs to, if any
        const ModeChecks* mode_checks; // identical, different, unpack, select: to be made if the terms do not match
    };
    union {
        const Symbol* symbol;
        const IndexPlan* index;
        const HostGoal* goal;
        const Formula* formula;
        const Cases* cases;
        const ClauseIndex* clauses;
        const BuiltinCall* call;
        Procedure* procedure;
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

static_assert(sizeof(Instruction) == 5 * sizeof(Value), "a larger instruction makes every program slower");

} // namespace chrx
