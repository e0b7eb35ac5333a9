// The garbage collector of the native heap, which marks and sweeps and never moves a record.
//
// It runs only while the machine's stack is empty and no choice is open, so all roots are in the store. It keeps what
// the present state can reach, and also what the trail needs for the states that Prolog can still backtrack to.
//
// A record is young if it was born since the last collection. Most records die young, so a collection may look at the
// young ones alone, and take all old ones to be alive. The store lists the old records that have been changed since.
#pragma once

#include "store/store.h"

#include <functional>
#include <vector>

namespace chrx {

class Collector {
public:
    // What the survivors hold of Prolog's, and of the programs.
    struct Survivors {
        std::vector<Handle*>
            handles;             // except those that only backtracking can bring back, as it restores their slots too
        std::vector<Atom> atoms; // with repeats
        std::size_t past_objects = 0; // that only the trail holds
        std::size_t suspensions = 0;
        std::vector<bool> relations;          // by number: whether one of its constraints survives
        std::vector<const Instruction*> code; // where frames resume, with some repeats
    };

    // What Prolog can still come back to.
    struct Future {
        std::function<bool(StateNumber)> is_restorable;
        std::function<bool(Time)> holds_ticket;
    };

    static Survivors collect(Store& store, const Future& future);
    // Of its survivors, only the counts mean anything.
    static Survivors collect_young(Store& store, const Future& future);

private:
    Collector(Store& store, const Future& future, Time from) : store_(store), future_(future), from_(from) {}

    Survivors run();
    [[nodiscard]] bool survives(const Object* object) const { return object->marked || object->birth < from_; }
    [[nodiscard]] std::span<Store::NamedVariable> named_variables() const;
    void drop_dead_jobs(Queue& queue);
    void drop_dead_jobs_under(Job* root);
    [[nodiscard]] bool is_abandoned(const Suspension* suspension) const;
    Suspension* skip_abandoned(Suspension* first) const;
    void mark_present();
    void mark_past();
    void drop_past_handles(std::size_t present);
    void mark_named_variables();
    void mark(Value value);
    void mark(Object* object);
    void mark_pending();
    void mark_fields(Object* object);
    void mark_fields(Frame* frame);
    void mark_fields(Suspension* suspension);
    void mark_fields(Job* job);
    void mark_fields(Constraint* constraint);

    Store& store_;
    const Future& future_;
    Time from_;                   // it looks only at the records born from this time on
    std::vector<Object*> marked_; // objects that are marked, but whose fields are not yet
    std::vector<Watcher*> watchers_;
    std::size_t objects_ = 0;
    Time latest_birth_ = 0;
    Survivors survivors_;
};

} // namespace chrx
