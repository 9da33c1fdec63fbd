#pragma once

#include "core/debug/call_tree.h"

namespace reprise {

/// Gives sizes and places to nodes that have their words, in order of level, and joins each to its caller.
void placeNodes(CallTree& tree, CallTree::Style style);

CallTree::Edge edgeBetween(const CallTree::Node& caller, const CallTree::Node& callee, CallTree::Style style);

}  // namespace reprise
