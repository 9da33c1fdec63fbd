#pragma once

#include <map>

#include "core/debug/recording.h"

namespace reprise {

/// A recording laid out as a tree, callers above callees. Sizes are for a fixed-width font of `fontSize` pixels.
struct CallTree {
    static constexpr double fontSize = 12;
    static constexpr double nodeHeight = 26;
    static constexpr double rowHeight = 58;

    /// Calls are folded from the bottom to keep to the first number; unfolding stops at the second.
    static constexpr std::size_t usualNodes = 400;
    static constexpr std::size_t mostNodes = 3000;
    static constexpr std::size_t mostChildren = 100;
    static constexpr std::size_t noParent = SIZE_MAX;

    struct Node {
        std::uint32_t call = 0;
        std::size_t parent = noParent;
        std::string label;
        double x = 0;  ///< Of the middle of its top edge.
        double y = 0;
        double width = 0;
        std::uint32_t hiddenCalls = 0;
        std::uint32_t fill = 0;  ///< RGB; calls that are made more than once have a colour of their own.
    };

    std::vector<Node> nodes;  ///< A caller comes before its callees.
    double width = 0;
    double height = 0;
};

/// `choices` says of some calls whether they are unfolded. With `noCall` as the root, all outermost calls are shown.
CallTree layOutCallTree(const Recording& recording, const std::map<std::uint32_t, bool>& choices = {},
                        std::uint32_t root = Recording::noCall);

/// A light colour, as RGB, that differs clearly from those of the next numbers.
std::uint32_t distinctColour(std::size_t number);

}  // namespace reprise
