#pragma once

#include "masterscope/call_graph.h"

namespace reprise {

/// Has Graphviz fill in the places of the nodes and edges.
void layOut(CallGraph& graph);

/// Writes SVG, PNG or DOT, by the ending of the name.
void saveCallGraph(const CallGraph& graph, const std::string& path);

}  // namespace reprise
