#pragma once

#include "core/memory/value.h"

namespace reprise {

/// Starts the counts of those functions afresh.
void clearMeasures(Value names);

/// Declares BRKDWNRESULTS, and the two functions that are woven around a measured function's body.
/// The counts are not in Lisp's memory, so that calling such a function changes nothing that UNDO must take back.
/// The functions that have any of the properties, in the order in which they were broken, traced or measured.
Value markedWith(Value properties);

void defineBreakdownBuiltins();

}  // namespace reprise
