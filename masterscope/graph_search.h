#pragma once

#include "masterscope/call_graph.h"
#include "masterscope/index.h"

namespace reprise {

/// The callers and callees of a function, up to `depth` calls away, nearest first. Built-ins are left out.
CallGraph callGraphAround(Index& index, Value function, std::int64_t depth);

}  // namespace reprise
