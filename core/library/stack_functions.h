#pragma once

#include "core/eval/stack.h"
#include "core/syntax/stream.h"

namespace reprise {

/// Prints each binding of a variable from that frame down, with the name of the function that made it.
void printBindingsFrom(const Frame* start, Value name, Stream& output);

}  // namespace reprise
