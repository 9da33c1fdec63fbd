#pragma once

#include <unordered_map>

#include "history/event.h"

namespace reprise {

/// Finds the events that wrote a place, at a cost that does not grow with the number of events.
class LaterWriters {
public:
    /// Takes in the events that have ended since it was last called.
    void catchUp(const std::vector<Event*>& events);

    enum class Search : std::uint8_t { Recent, All };

    /// The latest event after `event` that wrote the place, and whose work still stands; or null.
    const Event* of(const Place& place, const Event& event, Search search) const;

    /// Events with too many changes to list, oldest first.
    const std::vector<const Event*>& large() const { return large_; }

    /// The place under which the edits of a list are found.
    static Place editsOf(Value list) { return {PlaceKind::Car, list, T}; }

private:
    std::unordered_map<Place, std::vector<const Event*>, PlaceHash> writers_;
    std::vector<const Event*> large_;
    std::size_t next_ = 0;
};

/// Whether a later event has been undone, or is an UNDO that has only put back what `event` left.
bool cancelsOut(const Event& later, const Event& event);

}  // namespace reprise
