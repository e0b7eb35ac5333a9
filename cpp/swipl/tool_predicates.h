// The foreign predicates of the tracer, the profiler and the replay. prolog/chrx/runtime/foreign.pl documents them.
#pragma once

namespace chrx {

void define_tool_predicates();

} // namespace chrx
