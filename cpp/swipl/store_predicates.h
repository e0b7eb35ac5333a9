// The foreign predicates that read the store. Programs call them in their inner loops, through
// find_chr_constraint/1 for instance. prolog/chrx/runtime/foreign.pl documents them.
#pragma once

namespace chrx {

void define_store_predicates();

} // namespace chrx
