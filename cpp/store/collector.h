// Mark and sweep over the native heap. It runs only while the engine's stack is empty, so all roots are in the store.
#pragma once

#include "store/store.h"

#include <functional>
#include <vector>

namespace chrx {

class Collector {
public:
    // What the survivors hold of Prolog's.
    struct Survivors {
        std::vector<Handle*> handles; // but for those that only backtracking can bring into use, with the table of then
        std::vector<Atom> atoms;      // with repeats
        std::size_t past_objects = 0; // that only the trail holds
    };

    static Survivors collect(Store& store, const std::function<bool(Stamp)>& is_restorable);

private:
    explicit Collector(Store& store) : store_(store) {}

    void drop_dead_jobs(Queue& queue);
    void drop_dead_jobs_under(Job* root);
    void mark_present();
    void mark_past();
    void mark_named_variables();
    void mark(Value value);
    void mark(Object* object);
    void mark_pending();
    void mark_fields(Object* object);
    void mark_fields(Job* job);
    void mark_fields(Constraint* constraint);

    Store& store_;
    std::vector<Object*> marked_; // their fields are not
    std::vector<Watcher*> watchers_;
    std::size_t objects_ = 0;
    Survivors survivors_;
};

} // namespace chrx
