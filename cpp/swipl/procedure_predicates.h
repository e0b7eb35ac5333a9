// The foreign predicates that give the engine Prolog's predicates, and call them there.
// prolog/chrx/runtime/foreign.pl documents them.

#pragma once

namespace chrx {

void define_procedure_predicates();

} // namespace chrx
