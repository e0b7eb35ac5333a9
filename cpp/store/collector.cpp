#include "store/collector.h"

#include <algorithm>
#include <utility>

namespace chrx {

Collector::Survivors Collector::collect(Store& store, const Future& future) {
    for (Object* object : std::exchange(store.changed_old_, {})) {
        object->marked = false;
    }
    store.young_from_ = 0;
    Collector collector(store, future, 0);
    for (Queue& queue : store.queues_.all()) {
        collector.drop_dead_jobs(queue);
    }
    store.trail_.tidy(future.is_restorable);
    return collector.run();
}

Collector::Survivors Collector::collect_young(Store& store, const Future& future) {
    return Collector(store, future, store.young_from_).run();
}

// If marking runs out of memory, all records count as young again.
Collector::Survivors Collector::run() {
    const std::vector<Object*> changed = std::exchange(store_.changed_old_, {});
    ++store_.queues_.disturbances;
    try {
        survivors_.relations.resize(store_.relations_.size());
        marked_ = changed;
        mark_present();
        mark_past();
    } catch (...) {
        store_.heap_.clear_marks();
        store_.young_from_ = 0;
        throw;
    }
    for (Watcher* watcher : watchers_) {
        if (watcher->constraint != nullptr && !survives(watcher->constraint)) {
            watcher->constraint = nullptr;
        }
    }
    const auto is_dead = [this](const Store::NamedVariable& named) { return !survives(named.variable); };
    auto& named = store_.named_;
    named.erase(std::remove_if(named.end() - std::ssize(named_variables()), named.end(), is_dead), named.end());
    std::erase_if(store_.aside_, [this](const auto& entry) { return !survives(entry.second); });
    if (from_ == 0) {
        store_.history_.drop_unmarked();
    }
    store_.readings.drop_unmarked(from_);
    for (Object* object : changed) {
        object->marked = false;
    }
    store_.heap_.sweep_from(from_);
    // The clock gives constraints their numbers, so it moves only if it has to.
    store_.young_from_ = latest_birth_ < store_.clock_ ? store_.clock_ : store_.tick();
    return std::move(survivors_);
}

std::span<Store::NamedVariable> Collector::named_variables() const {
    return {std::ranges::lower_bound(store_.named_, from_, {}, &Store::NamedVariable::name), store_.named_.end()};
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
        for (Constraint* next = relation->newest; next != nullptr && next->birth >= from_; next = next->all.older) {
            mark(next);
            mark_pending();
        }
    }
    // Taking entries out of the history would mean rebuilding all of it.
    for (Constraint* head : from_ != 0 ? store_.history_.heads_from(from_) : History::Heads()) {
        mark(head);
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

void Collector::mark_past() {
    const std::size_t present = survivors_.handles.size();
    objects_ = 0;
    std::span<Checkpoint> checkpoints = store_.trail_.checkpoints();
    checkpoints = {std::ranges::lower_bound(checkpoints, from_, {}, &Checkpoint::time), checkpoints.end()};
    for (const Change& change : store_.trail_.changes().subspan(from_ != 0 ? store_.trail_.unseen_from() : 0)) {
        mark(change.object);
        mark(change.old);
    }
    store_.trail_.note_all_seen();
    for (Checkpoint& checkpoint : checkpoints) {
        checkpoint.roots.suspended = skip_abandoned(checkpoint.roots.suspended);
        mark(checkpoint.roots.suspended);
        mark(checkpoint.choice.frame);
    }
    mark_pending();
    mark_named_variables();
    survivors_.past_objects = objects_;
    if (from_ == 0) {
        drop_past_handles(present);
    }
}

// Prolog can still show the engine a variable that has a name, so its handle counts as present.
void Collector::drop_past_handles(std::size_t present) {
    std::vector<Handle*>& handles = survivors_.handles;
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
    for (const auto& [name, variable] : named_variables()) {
        for (auto* watcher = variable->watchers.as<Watcher>(); watcher != nullptr && !survives(variable);
             watcher = watcher->next) {
            if (!variable->forward.is_nothing() || (watcher->constraint != nullptr && survives(watcher->constraint))) {
                mark(variable);
            }
        }
    }
    mark_pending();
}

void Collector::mark(Value value) {
    if (value.is_atom()) {
        if (from_ == 0 && (survivors_.atoms.empty() || survivors_.atoms.back() != value.atom())) {
            survivors_.atoms.push_back(value.atom());
        }
    } else if (!value.is_immediate()) {
        mark(value.as<Object>());
    }
}

void Collector::mark(Object* object) {
    if (object != nullptr && !survives(object)) {
        object->marked = true;
        marked_.push_back(object);
    }
}

void Collector::mark_pending() {
    while (!marked_.empty()) {
        Object* object = marked_.back();
        marked_.pop_back();
        ++objects_;
        latest_birth_ = std::max(latest_birth_, object->birth);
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
        mark(static_cast<Handle*>(object)->parts);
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
