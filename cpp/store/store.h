// All the state of one Prolog engine that backtracking has to restore: constraints, variables, the history and the
// jobs.
//
// Every change goes through this class, which records it on the trail if the changed record is older than the newest
// checkpoint. Newer records need no undoing, since nothing can reach them once the older ones have been restored.
#pragma once

#include "store/heap.h"
#include "store/history.h"
#include "store/queues.h"
#include "store/readings.h"
#include "store/relation.h"
#include "store/trail.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <new>
#include <set>
#include <utility>
#include <vector>

namespace chrx {

class Store {
public:
    void go_back_to(StateNumber state_number) {
        while (const Checkpoint* checkpoint = trail_.newest_from(state_number)) {
            undo(*checkpoint);
            readings.forget_after(checkpoint->time);
            trail_.drop_undone();
        }
    }

    // Goes back to the state named `state_number`, and opens a checkpoint that can restore it again.
    void begin(StateNumber state_number) {
        go_back_to(state_number);
        trail_.open(clock_++, roots).state_number = state_number;
    }

    // Makes a choice point, and gives its name.
    [[gnu::always_inline]] Time open_choice(const Instruction* alternative, const Instruction* branch, Value* frame) {
        Checkpoint& checkpoint = trail_.open(clock_, roots);
        const Checkpoint& below = *std::prev(&checkpoint);
        checkpoint.state_number = below.state_number;
        checkpoint.choice = {alternative, branch, frame, nullptr, below.is_choice() ? below.choice.group : clock_};
        return clock_++;
    }

    // Goes back to the newest checkpoint, and keeps it. Only Prolog can empty the slots of the handle table.
    [[gnu::always_inline]] void undo_newest() {
        const std::size_t handles = roots.handles;
        undo(trail_.newest());
        roots.handles = handles;
    }

    // A time that nothing else has.
    Time tick() { return ++clock_; }

    // A cleared record, with room for `values` more after it that the caller must fill.
    template <class T> T* make(std::size_t values = 0) {
        T* object = new (heap_.allocate(sizeof(T) + values * sizeof(Value))) T();
        object->birth = clock_;
        object->kind = T::tag;
        return object;
    }

    // No two variables have the same birth, so one of them is the older.
    Variable* make_variable() {
        tick();
        return make<Variable>();
    }

    // The collector has to know which old records may point at young ones. They are marked meanwhile.
    void note_change_of(Object* object) {
        if (object->birth < young_from_ && !object->marked) [[unlikely]] {
            list_as_changed(object);
        }
    }

    // Changes a field of a record. If the field holds a record that is newer than the checkpoint, it has been trailed
    // already.
    void assign(Object* object, Value& field, Value value) {
        note_change_of(object);
        if (trail_.covers(object->birth) &&
            (field.is_nothing() || field.is_immediate() || trail_.covers(field.as<Object>()->birth))) {
            const auto offset = static_cast<std::uint32_t>(&field - reinterpret_cast<Value*>(object));
            trail_.record({object, field, offset, {}, Change::Type::Assigned});
        }
        field = value;
    }

    Relation& add_relation(std::uint32_t arity, std::size_t index_count, bool has_woken_jobs = false);
    // It has no constraints, and backtracking can bring back none. A later relation may take its place.
    void drop_relation(Relation& relation);
    Relation& relation_of(const Constraint* constraint) { return *relations_[constraint->relation]; }

    // The caller fills in the arguments and keys, and then inserts it.
    Constraint* make_constraint(Relation& relation) {
        Constraint* constraint = std::exchange(relation.spare, nullptr);
        if (constraint == nullptr) {
            constraint = make<Constraint>((relation.record_bytes - sizeof(Constraint)) / sizeof(Value));
        }
        constraint->non_integer = false;
        constraint->birth = tick();
        constraint->relation = relation.number;
        return constraint;
    }

    void insert(Relation& relation, Constraint* constraint) {
        if (trail_.covers(relation.growth_trailed)) {
            trail_.record({nullptr, {}, relation.number, {}, Change::Type::Grown});
            relation.growth_trailed = clock_;
        }
        relation.insert(constraint);
    }

    void remove(Relation& relation, Constraint* constraint) {
        if (trail_.covers(constraint->birth)) {
            trail_.record({constraint, {}, 0, {}, Change::Type::Removed});
        }
        relation.erase(constraint);
    }

    // Lets the relation's next constraint have the record of this removed one. The caller knows that no loop or history
    // will look at it again. The offer is declined if backtracking or a watched variable still may, or if the record is
    // old.
    void offer_for_reuse(Relation& relation, Constraint* constraint) {
        if (!trail_.covers(constraint->birth) && !constraint->watching && constraint->birth >= young_from_) {
            relation.spare = constraint;
        }
    }

    void rekey(Constraint* constraint, std::uint32_t index_number, Key key);

    Queues& queues() { return queues_; }
    void set_queue(Queue& queue, Job* first, Job* last) {
        if (trail_.covers(queue.trailed)) {
            trail_.record({queue.first, Value(queue.last), queue.number, {}, Change::Type::Requeued});
            queue.trailed = clock_;
        }
        queues_.set(queue, first, last);
    }
    // A wake-up gives a constraint new jobs, which cover all that its earlier ones would have tried.
    bool is_live(Job& job) {
        auto* active = job.heads()[0].as<Constraint>();
        return std::ranges::all_of(job.heads(), [](Value head) { return head.as<Constraint>()->alive; }) &&
               (!active->watching || job.task == Job::rescheduling ||
                static_cast<std::int64_t>(job.birth) > relation_of(active).rescheduled(active).integer());
    }
    void link(Job* job, Value& field, Job* other) { assign(job, field, Value(other)); }

    [[nodiscard]] bool has_fired(HistoryId rule, History::Heads heads) { return history_.contains(rule, heads); }
    void note_fired(HistoryId rule, History::Heads heads) { history_.add(rule, heads, last_listed_ = clock_); }

    // Gives a variable the name by which its Prolog attribute refers to it. No name is used twice.
    Time name_variable(Variable* variable);
    [[nodiscard]] Variable* variable_named(Time name) const;
    [[nodiscard]] bool has_named_variables() const { return !named_.empty(); }

    // Continuations can be called in any order. One that is overtaken waits aside, until it is taken back by its token.
    void set_aside(Suspension* suspension);
    Suspension* take_back(Time token);

    [[nodiscard]] const Trail& trail() const { return trail_; }
    [[nodiscard]] Trail& trail() { return trail_; }
    // What has piled up that a collection might free.
    [[nodiscard]] std::size_t bytes_to_examine() const {
        return heap_.bytes_since_sweep() + trail_.bytes() + history_.bytes();
    }
    // Everything but the objects made since the last collection.
    [[nodiscard]] std::size_t bytes_retained() const;

    Roots roots;
    Readings readings;

private:
    friend class Collector;

    struct NamedVariable {
        Time name;
        Variable* variable;
    };

    // Most checkpoints that are undone belong to a test, which has changed nothing.
    [[gnu::always_inline]] void undo(const Checkpoint& checkpoint) {
        if (trail_.changes().size() > checkpoint.first_change) {
            undo_changes(checkpoint);
        }
        if (last_listed_ > checkpoint.time) {
            forget_listed_after(checkpoint.time);
        }
        roots = checkpoint.roots;
        ++queues_.disturbances;
    }

    void list_as_changed(Object* object);
    void undo_changes(const Checkpoint& checkpoint);
    void forget_listed_after(Time time);
    void undo(const Change& change);

    Heap heap_;
    Trail trail_;
    History history_;
    std::vector<std::unique_ptr<Relation>> relations_;
    std::set<std::uint32_t> dropped_relations_;
    std::map<Time, Suspension*> aside_; // by token, with those that backtracking may set aside again
    LargeVector<NamedVariable> named_;  // in the order of their names
    Time clock_ = 1;
    Time young_from_ = 0; // the time of the last collection
    std::vector<Object*> changed_old_;
    Time last_listed_ = 0; // nothing in the history, in `named_` or in `aside_` is later
    Queues queues_;
};

} // namespace chrx
