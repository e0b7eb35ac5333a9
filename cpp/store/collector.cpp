#include "store/collector.h"

#include <algorithm>
#include <utility>

namespace chrx {

Collector::Survivors Collector::collect(Store& store, const Future& future) {
    Collector collector(store, future);
    collector.survivors_.relations.resize(store.relations_.size());
    ++store.queues_.disturbances;
    for (Queue& queue : store.queues_.all()) {
        collector.drop_dead_jobs(queue);
    }
    store.trail_.tidy(future.is_restorable);
    try {
        collector.mark_present();
        collector.mark_past();
    } catch (...) {
        store.heap_.clear_marks();
        throw;
    }
    for (Watcher* watcher : collector.watchers_) {
        if (watcher->constraint != nullptr && !watcher->constraint->marked) {
            watcher->constraint = nullptr;
        }
    }
    std::erase_if(store.named_, [](const Store::NamedVariable& named) { return !named.variable->marked; });
    std::erase_if(store.aside_, [](const auto& entry) { return !entry.second->marked; });
    store.history_.drop_unmarked();
    store.heap_.sweep();
    return std::move(collector.survivors_);
}

// A job of low priority may wait for ever, and would hold on to its removed heads.
void Collector::drop_dead_jobs(Queue& queue) {
    if (queue.first == nullptr) {
        return;
    }
    if (queue.is_heap) {
        drop_dead_jobs_under(queue.first);
        return;
    }
    Job* kept = queue.first;
    while (Job* job = kept->next.as<Job>()) {
        if (store_.is_live(*job)) {
            kept = job;
        } else {
            store_.link(kept, kept->next, job->next.as<Job>());
            store_.link(job, job->next, nullptr);
        }
    }
    store_.set_queue(queue, queue.first, kept);
}

// A dead job's children take its place, one at a time, which keeps the heap's order without a comparison.
void Collector::drop_dead_jobs_under(Job* root) {
    std::vector<Job*> parents{root};
    while (!parents.empty()) {
        Job* before = parents.back();
        parents.pop_back();
        for (Value* link = &before->child; !link->is_nothing();) {
            Job* job = link->as<Job>();
            if (store_.is_live(*job)) {
                parents.push_back(job);
                before = job;
                link = &job->next;
            } else if (Job* child = job->child.as<Job>()) {
                store_.link(job, job->child, child->next.as<Job>());
                store_.link(child, child->next, job);
                store_.link(before, *link, child);
            } else {
                store_.link(before, *link, job->next.as<Job>());
            }
        }
    }
}

bool Collector::is_abandoned(const Suspension* suspension) const {
    return suspension != nullptr && suspension->has_ticket && !future_.holds_ticket(suspension->birth);
}

// No state that Prolog can reach resumes an abandoned computation, so taking it off a list need not be trailed.
Suspension* Collector::skip_abandoned(Suspension* first) const {
    Suspension* kept = first;
    while (is_abandoned(kept)) {
        kept = kept->outer;
    }
    while (first != kept) {
        first = std::exchange(first->outer, kept);
    }
    return kept;
}

void Collector::mark_present() {
    for (const auto& relation : store_.relations_) {
        relation->spare = nullptr;
        for (Constraint* constraint = relation->newest; constraint != nullptr; constraint = constraint->all.older) {
            mark(constraint);
            mark_pending();
        }
    }
    for (const Queue& queue : store_.queues_.all()) {
        mark(queue.first);
    }
    store_.roots.suspended = skip_abandoned(store_.roots.suspended);
    mark(store_.roots.suspended);
    for (const auto& [token, suspension] : store_.aside_) {
        mark(suspension->is_aside.is_nothing() || is_abandoned(suspension) ? nullptr : suspension);
    }
    mark_pending();
    mark_named_variables();
}

// Prolog can still show the engine a variable that has a name, so its handle counts as present.
void Collector::mark_past() {
    std::vector<Handle*>& handles = survivors_.handles;
    const std::size_t present = handles.size();
    objects_ = 0;
    for (const Change& change : store_.trail_.changes()) {
        mark(change.object);
        mark(change.old);
    }
    for (Checkpoint& checkpoint : store_.trail_.checkpoints()) {
        checkpoint.roots.suspended = skip_abandoned(checkpoint.roots.suspended);
        mark(checkpoint.roots.suspended);
        mark(checkpoint.choice.frame);
    }
    mark_pending();
    mark_named_variables();
    survivors_.past_objects = objects_;

    std::for_each(handles.begin() + static_cast<std::ptrdiff_t>(present), handles.end(),
                  [](Handle* handle) { handle->is_past = true; });
    for (const auto& [name, variable] : store_.named_) {
        if (variable->marked && variable->forward.is_nothing() && !variable->handle.is_nothing()) {
            variable->handle.as<Handle>()->is_past = false;
        }
    }
    std::erase_if(handles, [](Handle* handle) { return std::exchange(handle->is_past, false); });
}

// A variable inside a term on Prolog's heap has no native reference, but is needed as long as it has a watcher.
// Once it is bound, it is needed until it has been woken.
void Collector::mark_named_variables() {
    for (const auto& [name, variable] : store_.named_) {
        for (auto* watcher = variable->watchers.as<Watcher>(); watcher != nullptr && !variable->marked;
             watcher = watcher->next) {
            if (!variable->forward.is_nothing() || (watcher->constraint != nullptr && watcher->constraint->marked)) {
                mark(variable);
            }
        }
    }
    mark_pending();
}

void Collector::mark(Value value) {
    if (value.is_atom()) {
        if (survivors_.atoms.empty() || survivors_.atoms.back() != value.atom()) {
            survivors_.atoms.push_back(value.atom());
        }
    } else if (!value.is_immediate()) {
        mark(value.as<Object>());
    }
}

void Collector::mark(Object* object) {
    if (object != nullptr && !std::exchange(object->marked, true)) {
        marked_.push_back(object);
    }
}

void Collector::mark_pending() {
    while (!marked_.empty()) {
        Object* object = marked_.back();
        marked_.pop_back();
        ++objects_;
        mark_fields(object);
    }
}

void Collector::mark_fields(Object* object) {
    switch (object->kind) {
    case Kind::Structure: {
        auto* structure = static_cast<Structure*>(object);
        mark(structure->forward);
        for (const Value argument : structure->arguments()) {
            mark(argument);
        }
        break;
    }
    case Kind::Variable: {
        auto* variable = static_cast<Variable*>(object);
        mark(variable->forward);
        mark(variable->watchers);
        mark(variable->handle);
        break;
    }
    case Kind::Handle:
        mark(static_cast<Handle*>(object)->forward);
        static_cast<Handle*>(object)->parts = nullptr;
        survivors_.handles.push_back(static_cast<Handle*>(object));
        break;
    case Kind::Constraint:
        mark_fields(static_cast<Constraint*>(object));
        break;
    case Kind::Watcher:
        mark(static_cast<Watcher*>(object)->next);
        watchers_.push_back(static_cast<Watcher*>(object));
        break;
    case Kind::Frame:
        mark_fields(static_cast<Frame*>(object));
        break;
    case Kind::Suspension:
        mark_fields(static_cast<Suspension*>(object));
        break;
    case Kind::Job:
        mark_fields(static_cast<Job*>(object));
        break;
    case Kind::Float:
    case Kind::Free:
        break;
    }
}

void Collector::mark_fields(Frame* frame) {
    if (survivors_.code.empty() || survivors_.code.back() != frame->resume) {
        survivors_.code.push_back(frame->resume);
    }
    mark(frame->caller);
    for (const Value value : frame->registers()) {
        mark(value);
    }
}

void Collector::mark_fields(Suspension* suspension) {
    ++survivors_.suspensions;
    suspension->outer = skip_abandoned(suspension->outer);
    suspension->guard = is_abandoned(suspension->guard) ? nullptr : suspension->guard;
    mark(suspension->frame);
    mark(suspension->outer);
    mark(suspension->guard);
}

void Collector::mark_fields(Job* job) {
    mark(job->priority.is_immediate() ? Value() : job->priority);
    mark(job->next);
    mark(job->child);
    for (const Value head : job->heads()) {
        mark(head);
    }
}

void Collector::mark_fields(Constraint* constraint) {
    const Relation& relation = store_.relation_of(constraint);
    survivors_.relations[relation.number] = true;
    for (const Value argument : std::span(constraint->arguments(), relation.arity)) {
        mark(argument);
    }
    if (!constraint->alive) {
        mark(constraint->all.older);
        for (const Index& index : relation.indexes) {
            mark(index.chain().link(constraint).older);
        }
    }
}

} // namespace chrx
