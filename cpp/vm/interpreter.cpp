// The dispatch loop. Each instruction is a function that does its work and gives the next instruction.
#include "vm/machine.h"

#include "code/shared_loops.h"
#include "terms/list_search.h"
#include "vm/guidance.h"
#include "vm/variable_order.h"

#include <algorithm>

#define CHRX_STEP [[gnu::always_inline]] const Instruction*
#define CHRX_STATIC_STEP [[gnu::always_inline]] static const Instruction*

namespace chrx {

class Interpreter {
public:
    Interpreter(Machine& machine, Value* frame, Outcome& outcome)
        : machine_(machine), frame_(frame), fuel_(machine.fuel_), outcome_(outcome) {}

    CHRX_STEP load(const Instruction* at) { return set(at, at->y.read(frame_)); }
    CHRX_STEP fresh(const Instruction* at) { return set(at, Value(store().make<Variable>())); }
    CHRX_STEP literal(const Instruction* at) { return set(at, machine_.host_.instantiate(at->literal)); }

    CHRX_STEP build(const Instruction* at) {
        Structure* structure = terms().make_structure({at->functor, at->count});
        bool is_ground = true;
        repeat(at->count, [&](std::size_t position) {
            const Value argument = follow(at->operands[position].read(frame_));
            values_after(structure)[position] = argument;
            is_ground = is_ground && is_known_ground(argument);
        });
        structure->ground = is_ground;
        return set(at, Value(structure));
    }

    CHRX_STEP unpack(const Instruction* at) {
        const Value term = terms().resolve(frame_[at->b]);
        if (auto* structure = object_if<Structure>(term); structure != nullptr && structure->functor == at->functor) {
            copy(values_after(structure), at->count, frame_ + at->a);
            return at + 1;
        }
        if (compound_shape(term) != Shape{at->functor, at->count}) {
            check_if_unbound(at, term);
            return at + at->jump;
        }
        std::int64_t unused = at->y.read(frame_).integer();
        for (std::size_t position = 0; position < at->count; ++position, unused >>= 1) {
            frame_[at->a + position] = (unused & 1) != 0 ? Value::of_integer(0) : terms().argument(term, position);
        }
        return at + 1;
    }

    CHRX_STEP identical(const Instruction* at) { return require(are_identical(at), at); }
    CHRX_STEP different(const Instruction* at) { return require(!are_identical(at), at); }
    CHRX_STEP type(const Instruction* at) { return require(terms().has_type(frame_[at->b], at->type), at); }
    CHRX_STEP order(const Instruction* at) {
        VariableOrder order(store(), machine_.host_, terms());
        return require(
            holds(at->comparison, order.compare(*at->symbol, frame_ + 1, frame_[at->b], at->y.read(frame_)), 0), at);
    }

    CHRX_STEP add(const Instruction* at) { return calculate(Function::Add, at); }
    CHRX_STEP subtract(const Instruction* at) { return calculate(Function::Subtract, at); }
    CHRX_STEP multiply(const Instruction* at) { return calculate(Function::Multiply, at); }
    CHRX_STEP modulo(const Instruction* at) { return calculate(Function::Modulo, at); }
    CHRX_STEP function(const Instruction* at) { return calculate(at->function, at); }

    // A big integer takes room on Prolog's heap, which only a pause can give back.
    CHRX_STEP evaluate(const Instruction* at) {
        const Value result = machine_.evaluate(at, frame_);
        if (object_if<Handle>(result) != nullptr) {
            fuel_ -= surcharge;
            machine_.steps_ -= surcharge;
        }
        set(at, result);
        return fuel_ >= 0 ? at + 1 : pause(at->a + 1, at + 1);
    }

    CHRX_STEP less(const Instruction* at) { return relate(Comparison::Less, at); }
    CHRX_STEP less_or_equal(const Instruction* at) { return relate(Comparison::LessOrEqual, at); }
    CHRX_STEP greater(const Instruction* at) { return relate(Comparison::Greater, at); }
    CHRX_STEP greater_or_equal(const Instruction* at) { return relate(Comparison::GreaterOrEqual, at); }
    CHRX_STEP equal(const Instruction* at) { return relate(Comparison::Equal, at); }
    CHRX_STEP not_equal(const Instruction* at) { return relate(Comparison::NotEqual, at); }
    CHRX_STEP compare(const Instruction* at) { return require(machine_.test(at, frame_), at); }

    CHRX_STEP scan(const Instruction* at) {
        return require(take_partner(at, at->symbol->relation->newest, at->symbol->arity), at);
    }

    CHRX_STEP probe(const Instruction* at) {
        const Key key = machine_.indexer_.key(
            *at->index, [at, frame = frame_](std::size_t part) { return at->operands[part].read(frame); }, frame_);
        return require(take_partner(at, at->index->index->newest(key), at->index->arity), at);
    }

    CHRX_STEP next(const Instruction* at) {
        if (!take_partner(at, following(at), at->count)) {
            return at + 1;
        }
        return --fuel_ >= 0 ? at + at->jump : pause(at->live, at + at->jump);
    }

    CHRX_STEP prefetch(const Instruction* at) {
        at->chain.prefetch_older(head(at->a));
        return at + 1;
    }

    CHRX_STEP distinct(const Instruction* at) { return require(frame_[at->a] != frame_[at->b], at); }
    CHRX_STEP skip_newer(const Instruction* at) {
        const auto* limit = frame_[at->b].as<Object>();
        if (limit == nullptr || head(at->a)->birth < limit->birth) {
            return at + 1;
        }
        return require(take_partner(at, at->chain.first_before(head(at->a), limit->birth), at->count), at);
    }

    CHRX_STEP open_guidance(const Instruction* at) {
        guidance(at).open();
        return at + 1;
    }
    CHRX_STEP steer(const Instruction* at) {
        Guidance loop = guidance(at);
        if (loop.knows_all_answers(machine_.indexer_.last_binding())) {
            return require(!take_partner(at, loop.next_answer(), at->count), at);
        }
        if (loop.spend()) {
            return at + at->jump;
        }
        loop.ask(store());
        return at + 2;
    }
    CHRX_STEP earn(const Instruction* at) {
        guidance(at).earn();
        frame_[at->b] = Value::of_integer(frame_[at->b].integer() - 1);
        return require(frame_[at->b].integer() >= 0, at);
    }
    CHRX_STEP collect(const Instruction* at) {
        guidance(at).collect(store(), head(at->b), frame_[at->y.place()]);
        return at + 1;
    }
    CHRX_STEP sort_answers(const Instruction* at) {
        if (guidance(at).has_answers()) {
            guidance(at).sort_answers(store());
        }
        return at + 1;
    }
    CHRX_STEP postpone(const Instruction* at) {
        guidance(at).postpone();
        return at + 1;
    }
    CHRX_STEP reward(const Instruction* at) {
        guidance(at).reward();
        return at + 1;
    }
    CHRX_STEP adopt(const Instruction* at) { return require(take_partner(at, head(at->b), at->count), at); }

    CHRX_STATIC_STEP integers(const Instruction* at) { return require(at->symbol->relation->non_integers == 0, at); }

    CHRX_STEP unfired(const Instruction* at) { return require(is_unfired(at), at); }
    CHRX_STEP fired(const Instruction* at) {
        if (const Heads heads = heads_of(at, frame_); needs_history(at, heads)) {
            store().note_fired(at->history, {heads.data(), heads.size()});
        }
        return at + 1;
    }

    CHRX_STEP alive(const Instruction* at) { return require(head(at->a) == nullptr || head(at->a)->alive, at); }

    CHRX_STEP visible(const Instruction* at) { return require(!machine_.is_concealed(head(at->a)), at); }

    CHRX_STEP describe(const Instruction* at) {
        const Symbol& symbol = *at->symbol;
        frame_[at->a] = Value(symbol.name);
        if (symbol.arity > 0) {
            Structure* structure = terms().make_structure({symbol.functor, symbol.arity});
            copy(frame_ + at->b + 1, symbol.arity, structure->arguments().data());
            frame_[at->a] = Value(structure);
        }
        frame_[at->a + 1] =
            Value::of_integer(head(at->b) != nullptr ? static_cast<std::int64_t>(head(at->b)->birth) : 0);
        return at + 1;
    }

    CHRX_STEP admit(const Instruction* at) {
        const Suspension* waiting = store().roots.suspended;
        return require(
            waiting == nullptr || waiting->guard == nullptr || machine_.guards_admit(*at->symbol, frame_ + 1), at);
    }

    CHRX_STEP store(const Instruction* at) {
        if (frame_[0].is_nothing()) {
            frame_[0] = Value(machine_.indexer_.store(*at->symbol, frame_ + 1));
        }
        return at + 1;
    }

    CHRX_STEP remove(const Instruction* at) {
        if (Constraint* constraint = head(at->a); constraint != nullptr && constraint->alive) {
            machine_.indexer_.remove(*at->symbol, constraint);
        }
        return at + 1;
    }

    CHRX_STEP retire(const Instruction* at) {
        if (Constraint* constraint = head(at->a); constraint != nullptr && constraint->alive) {
            machine_.indexer_.remove(*at->symbol, constraint);
            store().offer_for_reuse(*at->symbol->relation, constraint);
        }
        return at + 1;
    }

    CHRX_STEP unify(const Instruction* at) {
        const Value left = follow(frame_[at->b]);
        const Value right = follow(at->y.read(frame_));
        if (machine_.unifier_.bind_unwatched(left, right)) {
            return at + 1;
        }
        const auto [verdict, woken] = machine_.unify(at, frame_, left, right);
        if (verdict != Host::Unified::Yes) {
            return verdict == Host::Unified::No ? fail(at) : suspend(Outcome::Status::Hooks, at);
        }
        if (woken == nullptr) {
            return at + 1;
        }
        frame_ = Stack::push(frame_, at);
        frame_[0] = Value(woken);
        return enter(waking_loop(), 1);
    }

    CHRX_STEP call(const Instruction* at) {
        read_operands(at, frame_ + at->live + 2);
        frame_ = Stack::push(frame_, at);
        frame_[0] = {};
        return enter(*at->entry, at->count + 1);
    }

    // The loader has seen to it that no operand is overwritten before it is read.
    CHRX_STEP tail_call(const Instruction* at) {
        read_operands(at, frame_ + 1);
        frame_[0] = {};
        return enter(*at->entry, at->count + 1);
    }

    CHRX_STEP wake(const Instruction* at) {
        const auto* watcher = frame_[0].as<Watcher>();
        while (watcher != nullptr && (!is_live(*watcher) || machine_.is_concealed(watcher->constraint))) {
            watcher = watcher->next;
        }
        if (watcher == nullptr) {
            return leave(at);
        }
        if (watcher->next != nullptr) {
            frame_[0] = Value(watcher->next);
            frame_ = Stack::push(frame_, at);
        }
        const Symbol& symbol = reactivate(watcher->constraint);
        return enter(symbol.entries.wake, symbol.arity + 1);
    }

    CHRX_STEP goal(const Instruction* at) { return suspend(Outcome::Status::Goal, at); }
    // The meter has to hear when the outermost goal returns.
    CHRX_STEP last_goal(const Instruction* at) {
        const bool is_awaited =
            machine_.stack_.has_callers(frame_) || (machine_.meter_.is_on() && store().roots.suspended == nullptr);
        return is_awaited ? goal(at) : stop({Outcome::Status::LastGoal, 0, at, frame_});
    }
    CHRX_STEP test(const Instruction* at) { return stop({Outcome::Status::Test, 0, at, frame_}); }
    CHRX_STEP search(const Instruction* at) {
        const ListSearch search(terms(), machine_.host_, at->functor, at->operands[2].constant());
        Value* rest = at->gives_rest ? frame_ + at->live : nullptr;
        const auto found = search.find(at->operands[0].read(frame_), at->operands[1].read(frame_), rest);
        return !found ? at + 1 : *found ? at + at->b : at + at->jump;
    }
    CHRX_STEP choice(const Instruction* at) { return suspend(Outcome::Status::Choice, at); }

    CHRX_STEP select(const Instruction* at) {
        const Value term = terms().resolve(frame_[at->b]);
        const auto shape = compound_shape(term);
        const auto found = at->cases->find(shape ? key_of(shape->functor) : term.is_immediate() ? term.bits() : 0);
        if (found != at->cases->end()) {
            return jump(at + 1 + found->second);
        }
        check_if_unbound(at, term);
        return jump(at);
    }

    CHRX_STEP estimate(const Instruction* at) {
        frame_[at->a] = terms().estimate(at->formula->expression, frame_);
        return require(!frame_[at->a].is_nothing(), at);
    }

    CHRX_STEP schedule(const Instruction* at) {
        agenda().schedule(*at, frame_);
        return at + 1;
    }

    CHRX_STEP dispatch(const Instruction* at) {
        const Value bound = at->y.read(frame_);
        Job* job = agenda().take(bound.as<Job>());
        if (job == nullptr) {
            return at + at->jump;
        }
        frame_ = Stack::push(frame_, at);
        const Symbol& symbol = reactivate(job->heads()[0].as<Constraint>());
        frame_[symbol.arity + 1] = Value(job);
        frame_[symbol.arity + 2] = bound;
        return enter(symbol.entries.tasks[job->task], symbol.arity + 3);
    }

    CHRX_STEP due(const Instruction* at) {
        return require(agenda().would_take(at->level->priority, frame_[at->b].as<Job>()), at);
    }
    CHRX_STEP recall(const Instruction* at) {
        auto* partner = frame_[at->b].as<Job>()->heads()[at->y.constant().integer()].as<Constraint>();
        return require(partner->alive && take_partner(at, partner, at->count), at);
    }
    CHRX_STEP senior(const Instruction* at) { return require(birth(at->a) < birth(at->b), at); }
    CHRX_STEP woken(const Instruction* at) { return require(birth(0) < machine_.indexer_.last_binding(), at); }
    CHRX_STEP hold(const Instruction* at) { return require(machine_.open_batch(), at); }
    CHRX_STEP release(const Instruction* at) {
        store().roots.is_holding = false;
        return at + 1;
    }

    CHRX_STATIC_STEP tally(const Instruction* at) {
        ++*at->counter;
        return at + 1;
    }
    CHRX_STEP charge(const Instruction* at) {
        machine_.meter_.charge(at->counter);
        return at + 1;
    }

    CHRX_STATIC_STEP jump(const Instruction* at) { return at + at->jump; }

    CHRX_STEP leave(const Instruction* /*at*/) {
        const Instruction* call = Stack::caller(frame_);
        frame_ = Stack::pop(frame_);
        return call + 1;
    }

    CHRX_STEP underflow(const Instruction* /*at*/) {
        Frame* frozen = machine_.stack_.frozen();
        if (frozen == nullptr) {
            return stop({Outcome::Status::Finished});
        }
        frame_ = machine_.stack_.thaw(*frozen);
        return frozen->resume;
    }

    CHRX_STEP fail(const Instruction* /*at*/) { return stop({Outcome::Status::Failed}); }

    // Nothing if the instruction might change something other than a register or a counter.
    CHRX_STEP step_in_place(const Instruction* at) {
        switch (at->op) {
        case Op::next:
            return take_partner(at, following(at), at->count) ? at + at->jump : nullptr;
        case Op::distinct:
            return distinct(at);
        case Op::unfired:
            return unfired(at);
        case Op::visible:
            return visible(at);
        case Op::tally:
            return tally(at);
        case Op::store:
            return head(0) != nullptr ? at + 1 : nullptr;
        case Op::identical:
        case Op::different:
            if (const auto [x, y] = numbers(at); x == y || (x.is_immediate() && y.is_immediate())) {
                return require((x == y) == (at->op == Op::identical), at);
            }
            return nullptr;
        default:
            return nullptr;
        }
    }

private:
    using Heads = boost::container::small_vector<Constraint*, 8>;

    static constexpr int steps_between_pauses = Machine::steps_between_pauses;
    static constexpr int surcharge = steps_between_pauses / 32;
    static inline const Instruction halt{};

    Store& store() { return machine_.store_; }
    Terms& terms() { return machine_.terms_; }
    Agenda& agenda() { return machine_.agenda_; }
    [[gnu::always_inline]] Guidance guidance(const Instruction* at) { return {*at->guided, frame_ + at->a}; }
    Constraint* head(Register place) { return frame_[place].as<Constraint>(); }
    Time birth(Register place) {
        return head(place) != nullptr ? head(place)->birth : std::numeric_limits<Time>::max();
    }

    [[gnu::always_inline]] const Symbol& reactivate(Constraint* constraint) {
        const Symbol& symbol = machine_.indexer_.symbol_of(constraint);
        frame_[0] = Value(constraint);
        copy(constraint->arguments(), symbol.arity, frame_ + 1);
        return symbol;
    }

    CHRX_STEP set(const Instruction* at, Value value) {
        frame_[at->a] = value;
        return at + 1;
    }
    CHRX_STATIC_STEP require(bool condition, const Instruction* at) { return condition ? at + 1 : at + at->jump; }

    // Most counts are small, and for those this beats a loop, and by far a call to memmove.
    template <class Action> [[gnu::always_inline]] static void repeat(std::size_t count, Action action) {
#pragma GCC unroll 4
        for (std::size_t position = 0; position < 4; ++position) {
            if (position == count) {
                return;
            }
            action(position);
        }
        for (std::size_t position = 4; position < count; ++position) {
            action(position);
        }
    }

    [[gnu::always_inline]] static void copy(const Value* from, std::size_t count, Value* to) {
        repeat(count, [=](std::size_t position) { to[position] = from[position]; });
    }

    [[gnu::always_inline]] void read_operands(const Instruction* at, Value* to) {
        repeat(at->count, [to, operands = at->operands, frame = frame_](std::size_t position) {
            to[position] = operands[position].read(frame);
        });
    }

    [[gnu::always_inline]] bool are_identical(const Instruction* at) {
        const Value left = follow(frame_[at->b]);
        const Value right = follow(at->y.read(frame_));
        if (left == right || (right.is_immediate() && !is_variable(left))) {
            return left == right;
        }
        if (terms().identical(left, right)) {
            return true;
        }
        if (at->promises != nullptr && ModeChecks::may_unify(left, right)) {
            at->promises->check(frame_, terms(), machine_.host_);
        }
        return false;
    }

    [[gnu::always_inline]] void check_if_unbound(const Instruction* at, Value term) {
        if (at->promises != nullptr && is_variable(term)) [[unlikely]] {
            at->promises->check(frame_, terms(), machine_.host_);
        }
    }

    [[gnu::always_inline]] std::pair<Value, Value> numbers(const Instruction* at) {
        const Value x = frame_[at->b];
        const Value y = at->y.read(frame_);
        if (x.is_integer() && y.is_integer()) [[likely]] {
            return {x, y};
        }
        return {follow(x), follow(y)};
    }

    CHRX_STEP calculate(Function function, const Instruction* at) {
        const auto [x, y] = numbers(at);
        std::int64_t result = 0;
        if (x.is_integer() && y.is_integer() && apply(function, x.integer(), y.integer(), result)) [[likely]] {
            return set(at, Value::of_integer(result));
        }
        const Instruction* last = at + at->count;
        return last->formula->is_comparison ? compare(last) : evaluate(last);
    }

    CHRX_STEP relate(Comparison comparison, const Instruction* at) {
        const auto [x, y] = numbers(at);
        if (x.is_integer() && y.is_integer()) [[likely]] {
            return require(holds(comparison, x.integer(), y.integer()), at);
        }
        return compare(at);
    }

    [[gnu::always_inline]] Constraint* following(const Instruction* at) {
        Constraint* last = head(at->a);
        if (last->alive) [[likely]] {
            return at->chain.link(last).older;
        }
        return at->source != nullptr ? at->source->next_after_removed(last) : at->chain.next_alive(last);
    }

    [[gnu::always_inline]] bool take_partner(const Instruction* at, Constraint* partner, std::size_t arity) {
        if (partner != nullptr) {
            frame_[at->a] = Value(partner);
            copy(partner->arguments(), arity, frame_ + at->a + 1);
        }
        return partner != nullptr;
    }

    static Heads heads_of(const Instruction* at, const Value* frame) {
        Heads heads;
        for (const Operand& operand : std::span(at->operands, at->count)) {
            heads.push_back(operand.read(frame).as<Constraint>());
        }
        return heads;
    }

    // Constraints that watch nothing are never woken, so for them the order of their identifiers is history enough.
    static bool needs_history(const Instruction* at, const Heads& heads) {
        return std::ranges::find(heads, nullptr) == heads.end() &&
               (at->always || std::ranges::any_of(heads, [](const Constraint* head) { return head->watching; }));
    }

    // Until a binding follows its birth, the newest head alone has tried the combination, as if none could be woken.
    bool is_unfired(const Instruction* at) {
        const Heads heads = heads_of(at, frame_);
        if (std::ranges::find(heads, nullptr) != heads.end() || (head(0) == nullptr && !at->always)) {
            return true;
        }
        Time newest = 0;
        for (const Constraint* other : heads) {
            newest = std::max(newest, other->birth);
        }
        if (at->always || (machine_.indexer_.last_binding() > newest && needs_history(at, heads))) {
            return !store().has_fired(at->history, {heads.data(), heads.size()});
        }
        return head(0)->birth >= newest;
    }

    CHRX_STEP enter(const Instruction* entry, std::size_t live) {
        return --fuel_ >= 0 && frame_ < machine_.stack_.limit() ? entry : pause(live, entry);
    }

    CHRX_STEP pause(std::size_t live, const Instruction* resume) {
        machine_.steps_ += steps_between_pauses - std::exchange(fuel_, steps_between_pauses);
        return stop({Outcome::Status::Paused, machine_.wait(frame_, live, resume, nullptr)});
    }

    CHRX_STEP suspend(Outcome::Status status, const Instruction* at) {
        return stop({status, machine_.wait(frame_, at->live, at + 1, at), at, frame_});
    }

    CHRX_STEP stop(Outcome outcome) {
        outcome_ = outcome;
        machine_.fuel_ = fuel_;
        return &halt;
    }

    Machine& machine_;
    Value* frame_;
    int fuel_;
    Outcome& outcome_;
};

bool Machine::move_to_next_candidate(Outcome& test) {
    const Instruction* at = test.site + test.site->jump;
    Outcome unused;
    Interpreter interpreter(*this, test.frame, unused);
    for (const Instruction* after = at; after != nullptr && at != test.site;) {
        after = interpreter.step_in_place(at);
        at = after != nullptr ? after : at;
    }
    const bool is_ready = at == test.site && all_own_inputs(test, [](std::size_t, Value input) {
                              return is_known_to_prolog(follow(input));
                          });
    test.on_failure = is_ready ? nullptr : at;
    return is_ready;
}

// Dispatch is threaded: a jump after each instruction predicts far better than one that they all share.
Outcome Machine::run(const Instruction* start, Value* frame) {
#define CHRX_ADDRESS(name) &&do_##name,
#define CHRX_CASE(name)                                                                                                \
    do_##name : at = interpreter.name(at);                                                                             \
    goto* addresses[static_cast<std::size_t>(at->op)];

    static const void* const addresses[] = {CHRX_INSTRUCTIONS(CHRX_ADDRESS) && do_halt};
    indexer_.forget_removed();
    Outcome outcome;
    Interpreter interpreter(*this, frame, outcome);
    const Instruction* at = start;
    goto* addresses[static_cast<std::size_t>(at->op)];
    CHRX_INSTRUCTIONS(CHRX_CASE)
do_halt:
    if (outcome.status != Outcome::Status::Failed) {
        indexer_.release_variables();
    }
    return outcome;
}

} // namespace chrx
