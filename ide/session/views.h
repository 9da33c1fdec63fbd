#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/debug/call_tree.h"
#include "dwim/dwim_mode.h"
#include "masterscope/call_graph.h"

// What the front ends get from the session: plain data, in UTF-8, with nothing that points into the heap.
// A name is spelled as it would be typed.
namespace reprise {

/// The position from 0 of an element at each depth of an expression.
using Path = std::vector<std::size_t>;

struct Reply {
    int event = 0;
    std::optional<std::string> value;
    std::optional<std::string> error;
    std::shared_ptr<const Recording> trace;  ///< If the event traced anything.
};

struct EventView {
    enum class State : std::uint8_t { Done, Undone, Failed };

    int number = 0;
    std::string text;
    std::string outcome;  ///< The start of its value, or its error.
    State state = State::Done;
    bool hasEffects = false;
    std::string lossOfRecord;  ///< Why it can no longer be undone; empty if it can.
};

/// Something that can be edited.
struct Item {
    /// In the order of `editableKinds`.
    enum class Kind : std::uint8_t { Function, Variable, Properties, Record, Macro };

    Kind kind = Kind::Function;
    std::string name;

    auto operator<=>(const Item&) const = default;
};

struct ItemGroup {
    std::string title;
    std::string detail;
    std::vector<Item> items;

    bool operator==(const ItemGroup&) const = default;
};

struct Source {
    std::string text;
    bool exists = false;
    std::string readOnlyReason;
};

/// A draft after a structure operation.
struct DraftResult {
    std::string text;
    Path selection;
    std::string output;
    std::optional<std::string> error;
};

/// An unknown name in a draft.
struct NameWarning {
    Path path;
    std::string message;
};

struct GraphAnswer {
    CallGraph graph;
    std::optional<std::string> error;
};

struct QueryAnswer {
    struct Place {
        std::string function;
        Path path;
        std::string code;

        bool operator==(const Place&) const = default;
    };

    std::string value;
    std::vector<std::string> names;
    std::vector<std::string> lines;
    std::vector<Place> places;
    std::optional<std::string> error;

    bool operator==(const QueryAnswer&) const = default;
};

}  // namespace reprise
