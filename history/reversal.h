#pragma once

#include <unordered_set>

#include "history/change_list.h"
#include "history/later_writers.h"

namespace reprise {

/// Declares the variables and properties that hold one entry for each file, piece of advice, record and so on.
void declareRegistries();

/// How to take one event back from under the later ones. Making it changes nothing.
///
/// Most places simply get their old contents. A registry that has been changed since loses or regains only the
/// event's own entries, and a list that has been edited since is merged.
class Reversal {
public:
    explicit Reversal(const Event& event);

    /// Where undoing an earlier event has taken this one's store away, going back would revive that event's.
    void leaveWhatIsGone(const LaterWriters& writers);

    /// A sentence for each piece of later work that will not stay whole.
    std::vector<std::string> conflicts(const LaterWriters& writers) const;

    void carryOut(ChangeList& changeList) const;

private:
    struct Merge {
        Place place;
        Value contents;
        bool losesLaterChange;
    };

    void planEdit(const Edit& edit);
    void planRegistry(const Change& change);
    bool isMerged(const Change& change) const;
    std::vector<std::pair<Change, const Event*>> overwritten(const LaterWriters& writers) const;

    const Event& event_;
    RootedVector<Merge> edits_;  ///< The place of each is `LaterWriters::editsOf` its list.
    RootedVector<Merge> registries_;
    std::unordered_set<Value, ValueHash> mergedCells_;
    std::unordered_set<Place, PlaceHash> gone_;
};

}  // namespace reprise
