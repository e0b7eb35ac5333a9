// Turns a plan into a program, or refuses it. Whatever it accepts is safe to run.
#pragma once

#include "engine/agenda.h"
#include "engine/plan.h"
#include "engine/program.h"
#include "store/store.h"

#include <cstdint>
#include <memory>

namespace chrx {

// Both throw PlanError. This one adds the program's relations to the store.
std::unique_ptr<Program> load_program(const PlanNode& plan, Store& store, const FunctorMaker& functor);

// Reads the plan's occurrences, as code for a program that has the same symbols.
std::unique_ptr<Code> load_code(const PlanNode& plan, const Program& program, Agenda& agenda, Floats& floats,
                                const FunctorMaker& functor);

} // namespace chrx
