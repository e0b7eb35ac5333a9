// An Entry is one call from Prolog into the engine. Making one brings the store up to date with Prolog's backtracking,
// and collects garbage if that is due. So a foreign predicate must make one before it looks at the store. If the
// predicate then runs the machine, finish() sees the run through, and tells Prolog what to do next.
#pragma once

#include "swipl/runtime.h"
#include "swipl/workspace.h"

namespace chrx {

class Entry {
public:
    // The term that Prolog keeps for each engine, and passes in as `state`.
    static void put_first_state(term_t state);

    enum class Collecting : std::uint8_t { IfDue, NotYet };

    Entry(Runtime& runtime, term_t state, Collecting collecting = Collecting::IfDue);
    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;
    ~Entry() {
        if (runtime_.machine.meter().is_on() && std::uncaught_exceptions() > 0) {
            runtime_.machine.charge_caller();
        }
    }

    [[nodiscard]] const Workspace& workspace() const { return workspace_; }

    // Runs the next alternative of a group of choices. This has to be the entry's first deed, before it collects too.
    Outcome backtrack_in(Time group, bool& is_used_up);

    // Takes the arguments of a term from `first` on, counted from 0.
    [[nodiscard]] Values take_arguments(term_t term, std::size_t first, std::size_t count) const;

    // Runs the machine through its pauses. False if it fails. Leaves `next` unbound if it finishes, and otherwise
    // binds it to one of the requests that runtime/trampoline.pl serves.
    bool finish(Outcome outcome, term_t next);

private:
    // Refuses an entry from inside a closed call, which calls.h describes.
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
    void collect_if_due();
    void count_steps(std::int64_t least);
    Outcome pause(const Outcome& outcome);
    Outcome try_goal(const Outcome& outcome);
    template <class Call> bool let_prolog_run(Call call);
    const Suspension& reclaim(Time token);

    Runtime& runtime_;
    Busy busy_;
    term_t state_;
    Workspace workspace_;
    std::int64_t steps_counted_;
    Atom tested_key_{};
    predicate_t tested_goals_ = nullptr;
};

} // namespace chrx
