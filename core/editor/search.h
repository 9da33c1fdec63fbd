#pragma once

#include <optional>

#include "core/editor/edit_chain.h"

// Searching in the order of printing. An atom that is found makes the tail that starts with it current;
// so finding a function's name makes the call current.
namespace reprise {

struct SearchOptions {
    bool mayStay = false;       ///< The current expression itself may be the match.
    bool topLevelOnly = false;  ///< Look neither inside its elements nor beyond it.
    bool stopsAtAtoms = false;  ///< Make a found atom itself current.
    std::size_t floor = 1;      ///< Do not go above the link at this depth.
};

std::optional<EditChain> searchForward(const EditChain& from, Value pattern, const SearchOptions& options);

/// With `mayStay`, and at the top, it begins at the end of the current expression; otherwise before it.
std::optional<EditChain> searchBackward(const EditChain& from, Value pattern, const SearchOptions& options);

}  // namespace reprise
