// What the engine tells Prolog about a run that has gone wrong. prolog/chrx/runtime/errors.pl puts it into words.
#pragma once

namespace chrx {

// Raises resource_error(chr_store), with the sizes of the relations and the counts of the rules in progress.
[[noreturn]] void raise_store_overflow();

} // namespace chrx
