#pragma once

#include "masterscope/masterscope.h"

namespace reprise {

/// The place of a reference, with the smallest form around it as its code.
Masterscope::Place placeOf(const Index& index, Value function, const Reference& reference);

/// What each function calls, is called by, binds and uses.
Masterscope::Answer describeFunctions(Index& index, const std::vector<Value>& functions);

/// Undefined functions, wrong argument counts, free variables that nobody binds or sets, and what is unused.
Masterscope::Answer checkFunctions(Index& index, const std::vector<Value>& functions);

}  // namespace reprise
