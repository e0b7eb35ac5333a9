#include "loader/symbol_loader.h"

#include "code/shared_loops.h"

#include <algorithm>

namespace chrx {
namespace {

// Loads lists of a symbol's occurrences, and the groups in them.
struct SequenceLoader {
    Linkage& linkage;
    const Symbol& symbol;
    Setting setting;

    void load(const PlanNode& list, std::optional<Label> after_firing = std::nullopt) const {
        for (const PlanNode& item : list.items()) {
            if (item.is("switch", 2)) {
                load_switch(item);
            } else if (item.is("exclusive", 1)) {
                const Label end = linkage.assembler.label();
                load(item.field("exclusive"), end);
                linkage.assembler.place(end);
            } else if (item.is("when", 3)) {
                const auto [arguments, condition, items] = item.fields<3>();
                const Label end = linkage.assembler.label();
                OccurrenceLoader(linkage, setting).load_condition(symbol, arguments, condition, end);
                load(items);
                linkage.assembler.place(end);
            } else {
                OccurrenceLoader(linkage, setting).load(symbol, item, after_firing);
            }
        }
    }

    void load_switch(const PlanNode& node) const {
        const auto [argument, case_list] = node.fields<2>();
        Assembler& assembler = linkage.assembler;
        const auto& items = case_list.items();
        const Label end = assembler.label();
        Cases& cases = assembler.code().cases.emplace_back();
        Instruction& select = assembler.emit(Op::select, end);
        select.term = static_cast<Register>(argument.integer(1, symbol.arity));
        select.cases = &cases;
        ModeChecks mode_checks;
        if (const std::uint32_t position = select.term - 1; std::ranges::count(symbol.declared_ground, position) > 0) {
            mode_checks.add({{{select.term, &symbol, position}}});
        }
        assembler.set_mode_checks(select, std::move(mode_checks));
        std::vector<Label> starts;
        for (const PlanNode& item : items) {
            const auto [key, occurrences] = item.fields<2>("case");
            cases.emplace(case_key(key), static_cast<std::int32_t>(starts.size()));
            assembler.emit(Op::jump, starts.emplace_back(assembler.label()));
        }
        for (std::size_t number = 0; number < items.size(); ++number) {
            assembler.place(starts[number]);
            const auto [key, occurrences] = items[number].fields<2>();
            load(occurrences);
            assembler.emit(Op::jump, end);
        }
        assembler.place(end);
    }

    [[nodiscard]] std::uint64_t case_key(const PlanNode& key) const {
        if (key.type == PlanNode::Type::Immediate) {
            return key.value.bits();
        }
        const auto [name, arity] = key.fields<2>("/");
        return key_of(linkage.functor(name.atom(), arity.integer(1, Assembler::most_registers)));
    }
};

class SymbolLoader {
public:
    SymbolLoader(Linkage& linkage, const Symbol& symbol, const PlanNode& on_call, const PlanNode& on_wake,
                 const PlanNode& on_exit)
        : linkage_(linkage), assembler_(linkage.assembler), symbol_(symbol), on_call_(on_call), on_wake_(on_wake),
          on_exit_(on_exit) {}

    // A constraint that no occurrence removes stays in the store.
    Positions load_refined(const PlanNode& items) {
        load_entries();
        load(items, exit_);
        assembler_.emit(Op::store).symbol = &symbol_;
        load_ending();
        return positions_;
    }

    // With priorities, a call or a wake-up only stores the constraint and schedules its jobs. The agenda then runs,
    // unless jobs are being held.
    Positions load_with_priorities(const PlanNode& early, const PlanNode& scheduling) {
        linkage_.levels.level(Value(Atom{}));
        linkage_.tasks.assign(1, {});
        positions_.early = assembler_.position();
        assembler_.make_room(symbol_.arity + 3);
        load(on_call_, exit_, Mode::Early);
        load(early, exit_, Mode::Early);
        assembler_.emit(Op::jump, start_);

        load_entries();
        assembler_.emit(Op::store).symbol = &symbol_;
        load(scheduling, exit_, Mode::Scheduling);
        assembler_.release_from(0);
        assembler_.take(symbol_.arity + 1);
        assembler_.emit(on_exit_.items().empty() ? Op::tail_call : Op::call).entry = &agenda_loop();
        load_ending();
        load_tasks();
        return positions_;
    }

private:
    void load(const PlanNode& items, Label when_removed, Mode mode = Mode::Plain) {
        SequenceLoader{linkage_, symbol_, {failure_, when_removed, on_exit_.items().empty(), mode}}.load(items);
    }

    void load_entries() {
        positions_.wake = assembler_.position();
        load(on_wake_, exit_);
        assembler_.emit(Op::jump, start_);
        positions_.call = assembler_.position();
        load(on_call_, exit_);
        assembler_.place(start_);
    }

    void load_ending() {
        assembler_.place(exit_);
        load(on_exit_, end_);
        assembler_.place(end_);
        assembler_.emit(Op::leave);
        assembler_.place(failure_);
        assembler_.emit(Op::fail);
    }

    void load_tasks() {
        positions_.tasks.push_back(positions_.wake);
        for (const Task& task : std::span(linkage_.tasks).subspan(1)) {
            positions_.tasks.push_back(assembler_.position());
            SequenceLoader{linkage_, symbol_, {failure_, end_, true, Mode::Job, task.heads}}.load(*task.items);
            assembler_.emit(Op::leave);
            assembler_.code().task_heads.push_back(task.heads);
        }
    }

    Linkage& linkage_;
    Assembler& assembler_;
    const Symbol& symbol_;
    const PlanNode& on_call_;
    const PlanNode& on_wake_;
    const PlanNode& on_exit_;
    Label start_ = assembler_.label();
    Label exit_ = assembler_.label();
    Label end_ = assembler_.label();
    Label failure_ = assembler_.label();
    Positions positions_;
};

} // namespace

Positions load_symbol(Linkage& linkage, const Symbol& symbol, const PlanNode& declaration) {
    const auto [indicator, watches, indexes, ports, items] = declaration.fields<5>("symbol");
    const auto [on_call, on_wake, on_exit] = ports.fields<3>("ports");
    SymbolLoader loader(linkage, symbol, on_call, on_wake, on_exit);
    linkage.assembler.release_from(0);
    linkage.assembler.make_room(symbol.arity + 1);
    if (!symbol.has_priorities) {
        return loader.load_refined(items);
    }
    const auto [early, scheduling] = items.fields<2>("agenda");
    return loader.load_with_priorities(early, scheduling);
}

// With priorities, waking only has to run the agenda, because the binding itself has put the constraint there.
Entries entries_at(Code& code, const Symbol& symbol, const Positions& positions) {
    const Instruction* first = code.instructions.data();
    if (!symbol.has_priorities) {
        return {first + positions.call, first + positions.wake};
    }
    std::vector<const Instruction*>& tasks = code.tasks.emplace_back();
    for (const std::size_t position : positions.tasks) {
        tasks.push_back(first + position);
    }
    return {first + positions.call, agenda_loop(), first + positions.early, tasks.data()};
}

} // namespace chrx
