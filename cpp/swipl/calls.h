// How the engine calls Prolog. Every such call is made through this file.
//
// The invariant: any call into Prolog can run a signal handler, a hook or the debugger, and those can call the engine.
// Any call can also collect Prolog's garbage and move its stacks. So each call is of one of two kinds.
//
// - A closed call is made in the middle of a step, when the store may be half changed. Signals wait until it is over,
//   the debugger is off, and an error is raised only once the foreign predicate has returned. What still gets to the
//   engine is refused by Entry.
// - An open call is made between steps, through Entry::let_prolog_run. The engine may be entered again, so afterwards
//   the caller catches up with the store, and holds no pointer into the machine's stack or the native heap.
//   thread_exit/1 unwinds C++ frames from inside such a call, while Prolog's own frames stay. So no destructor that is
//   pending then may touch Prolog's stacks, as that of References does.
#pragma once

#include "swipl/prolog.h"

#include <cstddef>

namespace chrx {

// A deterministic predicate that does not call the engine.
class Builtin {
public:
    Builtin(const char* name, std::size_t arity, const char* module = "system")
        : Builtin(functor_named(name, arity), PL_new_module(PL_new_atom(module))) {}
    Builtin(functor_t functor, module_t module) : functor_(functor), module_(module) {}

    // Makes a closed call.
    [[nodiscard]] bool call(term_t arguments) const;

private:
    functor_t functor_;
    module_t module_;
};

// Open calls. They give false for an exception too, and leave it pending.
bool call_openly(predicate_t predicate, term_t arguments);
bool handle_signals();

// Backtrackable setarg/3.
void set_argument(std::size_t position, term_t term, term_t value);

// Frees all that is dead on Prolog's stacks.
void collect_stacks();

// The integer that statistics/2 or current_prolog_flag/2 gives for this name.
std::size_t statistic(const char* name);
std::size_t integer_flag(const char* name);

} // namespace chrx
