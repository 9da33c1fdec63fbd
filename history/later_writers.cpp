#include "history/later_writers.h"

#include <algorithm>

namespace reprise {

bool cancelsOut(const Event& later, const Event& event) {
    const auto isAfter = [&](const Event::Flip& flip) { return flip.event->number >= event.number; };
    return later.undoneBy != nullptr || (!later.flips.empty() && std::ranges::all_of(later.flips, isAfter));
}

void LaterWriters::catchUp(const std::vector<Event*>& events) {
    constexpr std::size_t mostListed = 1000;
    for (next_ = std::min(next_, events.size()); next_ < events.size(); ++next_) {
        const Event* event = events[next_];
        // An event that is held in a break ends after those that follow it.
        if (!event->isFinished && next_ + 1 == events.size()) break;
        for (const Edit& edit : event->edits) writers_[editsOf(edit.list)].push_back(event);
        if (event->changes.size() > mostListed || !event->isFinished) {
            large_.push_back(event);
            continue;
        }
        for (const Change& change : event->changes) writers_[change.place()].push_back(event);
    }
}

const Event* LaterWriters::of(const Place& place, const Event& event, Search search) const {
    const auto found = writers_.find(place);
    if (found == writers_.end()) return nullptr;
    constexpr std::size_t recent = 16;
    std::size_t patience = search == Search::Recent ? recent : SIZE_MAX;
    for (auto later = found->second.rbegin(); later != found->second.rend() && patience-- > 0; ++later) {
        if ((*later)->number <= event.number) break;
        // Once a record is dropped, the addresses in it may have gone to other things.
        if (!(*later)->changes.empty() && !cancelsOut(**later, event)) return *later;
    }
    return nullptr;
}

}  // namespace reprise
