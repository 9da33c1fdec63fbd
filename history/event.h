#pragma once

#include <deque>
#include <string>

#include "core/memory/barrier.h"

namespace reprise {

/// One place that an event stored into.
struct Change {
    Place place() const { return {kind, object, key}; }

    PlaceKind kind;
    std::uint32_t function;  ///< The index of the symbol of the user's function that did it; 0, NIL's, for none.
    Value object;
    Value key;
    Value old;  ///< As the barrier reported it.
    Value now;  ///< As a user would see it when the event ended.
};

/// A list that a tool edited. Later edits move elements from cell to cell, so it is undone by its text.
struct Edit {
    Value list;
    Value before;  ///< Copies.
    Value after;
    Value cellsBefore;  ///< Lists of its cells at every depth.
    Value cellsAfter;
};

/// One input to the executive, and all that came of it.
struct Event {
    enum class Record : std::uint8_t { Kept, Forgotten, OverBudget, TooBig, Earlier };

    /// A stretch of `changes` that DWIM made, which can be undone by itself.
    struct Repair {
        std::string description;
        std::size_t begin = 0;
        std::size_t end = 0;
    };

    /// That this event changed whether another counts as undone.
    struct Flip {
        Event* event;
        Event* wasUndoneBy;
    };

    bool hasEffects() const {
        return !changes.empty() || !outsideEffects.empty() || undoForms || !flips.empty() || record != Record::Kept;
    }
    std::size_t recordBytes() const { return changes.size() * sizeof(Change) + heldBytes; }

    /// Why it can no longer be undone; empty if it can.
    std::string lossOfRecord() const;

    /// The value, or the list of them if there were several inputs.
    Value value() const;

    int number = 0;
    std::string text;  ///< As typed.
    Value inputs;      ///< What ran, each a list of expressions: for REDO and USE, what they came to.
    Value values;
    std::string outcome;  ///< The start of its last value, as that was when it ended.
    Value useArguments;   ///< For a USE: (arguments . the inputs that it substituted in).
    std::string error;
    Value failedFunction;                 ///< A name, or NIL.
    std::vector<std::size_t> failedPath;  ///< Of the expression, within that definition as it was then.
    bool isFinished = false;
    bool isUndo = false;
    bool isReplay = false;
    bool isQuery = false;  ///< It only looked at the history, so counting back passes over it.

    Record record = Record::Kept;
    std::vector<Change> changes;
    std::vector<Edit> edits;
    std::vector<std::string> outsideEffects;
    std::vector<Repair> repairs;
    Value undoForms;  ///< From UNDOSAVE, latest first.
    std::vector<Flip> flips;
    Event* undoneBy = nullptr;
    std::size_t heldBytes = 0;  ///< Memory that only this event keeps alive, as of the last collection.
};

}  // namespace reprise
