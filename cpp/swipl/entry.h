// One call from Prolog into the machine: it catches up with backtracking, runs, and tells Prolog what to do next.
#pragma once

#include "swipl/runtime.h"

namespace chrx {

class Entry {
public:
    // The term that Prolog keeps for each engine, and passes in as `state`.
    static void put_first_state(term_t state);

    Entry(Runtime& runtime, term_t state);
    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;
    ~Entry() {
        if (runtime_.machine.meter().is_on() && std::uncaught_exceptions() > 0) {
            runtime_.machine.charge_caller();
        }
    }

    // Runs the machine through its pauses. False if it fails. Leaves `next` unbound if it finishes, and otherwise
    // binds it to one of the requests that runtime/trampoline.pl serves.
    bool finish(Outcome outcome, term_t next);

private:
    // A signal handler that Prolog runs inside one of the builtins that the machine calls cannot enter.
    class Busy {
    public:
        explicit Busy(bool& flag) : flag_(flag) {
            if (flag) {
                raise_error("busy");
            }
            flag = true;
        }
        Busy(const Busy&) = delete;
        Busy& operator=(const Busy&) = delete;
        ~Busy() { flag_ = false; }

    private:
        bool& flag_;
    };

    void begin();
    Outcome pause(const Outcome& outcome);
    bool fails_at_once(const Outcome& choice);
    Outcome try_goal(Outcome test);
    template <class Call> bool let_prolog_run(Call call);
    const Suspension& reclaim(Time token);
    void put_operands(term_t first, const Outcome& outcome);
    void put_goal(term_t goal, const Outcome& outcome);

    Runtime& runtime_;
    Busy busy_;
    term_t state_;
    term_t references_;
    const Program* tested_program_ = nullptr;
    predicate_t tested_goals_ = nullptr;
};

} // namespace chrx
