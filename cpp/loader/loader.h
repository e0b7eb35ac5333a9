// Turns a plan into a program, or refuses it with a PlanError. The loader checks everything that the machine relies on,
// so whatever it accepts is safe to run. Each Prolog engine has a loader of its own, and so the instructions can point
// straight at the relations and indexes of that engine's store.
#pragma once

#include "code/levels.h"
#include "code/procedures.h"
#include "loader/plan.h"
#include "store/store.h"

#include <cstdint>
#include <memory>
#include <utility>

namespace chrx {

class Loader {
public:
    Loader(Store& store, Levels& levels, Procedures& procedures, FunctorMaker functor)
        : store_(store), levels_(levels), procedures_(procedures), functor_(std::move(functor)) {}

    // Adds a relation to the store for each symbol. The plan's code becomes variant 0 of the program.
    std::unique_ptr<Program> load_program(const PlanNode& plan);

    // Makes code from the plan's occurrences, for a program that has the same symbols.
    std::unique_ptr<Code> load_code(const PlanNode& plan, const Program& program);

    // Makes code from the plan of a predicate with this arity.
    std::unique_ptr<Code> load_predicate(const PlanNode& plan, Register arity);

private:
    Store& store_;
    Levels& levels_;
    Procedures& procedures_;
    FunctorMaker functor_;
    Floats floats_;
    std::uint32_t programs_loaded_ = 0;
};

} // namespace chrx
