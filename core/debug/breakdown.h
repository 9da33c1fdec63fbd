#pragma once

#include "core/memory/value.h"

namespace reprise {

/// Starts the counts of those functions afresh.
void clearMeasures(Value names);

/// Declares BRKDWNRESULTS, and the two functions that are woven around a measured function's body.
/// The counts are not in Lisp's memory, so that calling such a function changes nothing that UNDO must take back.
void defineBreakdownBuiltins();

}  // namespace reprise
