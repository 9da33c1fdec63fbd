#pragma once

#include <string>
#include <vector>

namespace reprise {

/// The calls around one function. It is plain data; the places are in points, from the top left.
struct CallGraph {
    /// A larger picture cannot be read, and takes Graphviz seconds.
    static constexpr std::size_t mostNodes = 80;
    static constexpr std::size_t mostEdges = 200;

    struct Point {
        double x = 0;
        double y = 0;

        bool operator==(const Point&) const = default;
    };

    struct Node {
        std::string name;
        bool isDefined = true;
        bool isRecursive = false;
        Point centre;
        Point size;

        bool operator==(const Node&) const = default;
    };

    struct Edge {
        std::size_t from = 0;
        std::size_t to = 0;
        bool isRecursive = false;  ///< Whether it is part of a cycle in this graph.
        std::vector<Point> curve;  ///< A start, and three points for each cubic piece.
        Point tip;

        bool operator==(const Edge&) const = default;
    };

    std::vector<Node> nodes;  ///< The first is the function in the centre.
    std::vector<Edge> edges;
    bool isCutShort = false;

    bool operator==(const CallGraph&) const = default;
};

}  // namespace reprise
