#pragma once

#include <vector>

#include "core/memory/value.h"

namespace reprise {

/// A run of elements of one list, which may be empty.
struct ElementRun {
    std::vector<std::size_t> path;  ///< Of the list.
    std::size_t first = 0;
    std::size_t count = 0;
};

struct Difference {
    ElementRun before;
    ElementRun after;
};

/// Between two lists, in the order of printing, each as small as the structure allows.
std::vector<Difference> differencesBetween(Value before, Value after);

/// The list of the elements of a run.
Value elementsOf(Value tree, const ElementRun& run);

}  // namespace reprise
