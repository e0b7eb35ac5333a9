// The part of Machine that owns the loaded programs.
#include "vm/machine.h"

#include <algorithm>

namespace chrx {

void Machine::make_room_for(const Code& code) {
    stack_.fit(code.largest_frame);
    agenda_.fit_levels();
}

void Machine::add_variant(Program& program, std::size_t number, std::unique_ptr<Code> code) {
    make_room_for(*code);
    program.variants.emplace(number, std::move(code));
}

void Machine::define(Procedure& procedure, std::unique_ptr<Code> code) {
    make_room_for(*code);
    procedures_.define(procedure, std::move(code));
}

// A procedure may be linked to a constraint of the program that this one replaces.
Program& Machine::add_program(std::unique_ptr<Program> program) {
    make_room_for(*program->variants.at(0));
    for (const auto& earlier : programs_) {
        if (!earlier->is_replaced && earlier->source == program->source && earlier->module == program->module) {
            earlier->is_replaced = true;
            procedures_.forget_all();
        }
    }
    programs_.push_back(std::move(program));
    indexer_.add_symbols(*programs_.back());
    return *programs_.back();
}

// Nothing is freed while the meter is on, since it may point at a counter of the program.
void Machine::free_replaced_code(const Collector::Survivors& survivors) {
    procedures_.free_old_code(survivors.code);
    const auto has_frames = [&](const auto& variant) {
        return std::ranges::any_of(survivors.code, [&](const Instruction* at) { return variant.second->contains(at); });
    };
    const auto has_constraints = [&](const Symbol& symbol) { return survivors.relations[symbol.relation->number]; };
    std::erase_if(programs_, [&](const std::unique_ptr<Program>& program) {
        if (!program->is_replaced || meter_.is_on() || std::ranges::any_of(program->symbols, has_constraints) ||
            std::ranges::any_of(program->variants, has_frames)) {
            return false;
        }
        for (const Symbol& symbol : program->symbols) {
            store_.drop_relation(*symbol.relation);
        }
        return true;
    });
}

const Place* Machine::place_of(const Instruction* instruction) const {
    for (const auto& program : programs_) {
        for (const auto& [number, code] : program->variants) {
            if (code->contains(instruction)) {
                const auto position = static_cast<std::size_t>(instruction - code->instructions.data());
                const auto after = std::ranges::upper_bound(code->places, position, {}, &Place::position);
                return after != code->places.begin() ? &*std::prev(after) : nullptr;
            }
        }
    }
    return nullptr;
}

} // namespace chrx
