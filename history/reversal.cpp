#include "history/reversal.h"

#include "core/base/errors.h"
#include "core/editor/structure_changes.h"
#include "core/forms/merging.h"
#include "core/memory/lists.h"
#include "core/memory/properties.h"
#include "core/memory/trees.h"
#include "history/place_names.h"

namespace reprise {
namespace {

constexpr std::size_t mostConflictsNamed = 5;

bool isRegistry(const Change& change) {
    if (change.kind == PlaceKind::Property) return change.key.isSymbol() && symbolOf(change.key).isRegistry;
    return change.kind == PlaceKind::TopValue && symbolOf(change.object).isRegistry;
}

bool haveSameElements(Value left, Value right) {
    for (; left.isCons() && right.isCons() && car(left) == car(right); left = cdr(left)) right = cdr(right);
    return !left && !right;
}

/// A later event that has added to the cells which this change hung on a list, and which will go with them.
const Event* appenderTo(const Change& change, const Event& event, const LaterWriters& writers) {
    constexpr int mostCells = 100;
    int count = 0;
    for (Value cell = change.now; cell.isCons() && cell != change.old && count++ < mostCells; cell = cdr(cell)) {
        if (const Event* writer = writers.of({PlaceKind::Cdr, cell, NIL}, event, LaterWriters::Search::Recent))
            return writer;
    }
    return nullptr;
}

}  // namespace

void declareRegistries() {
    for (const Value name :
         {"FILELST"_s, "FILEITEMS"_s, "FILESHADOWED"_s, "CHANGEMARKS"_s, "ADVISEDFNS"_s, "ADVINFOLST"_s, "BROKENFNS"_s,
          "ADVICE"_s, "ALIASES"_s, "BREAKPOINTS"_s, "RECORDS"_s, "USERWORDS"_s})
        symbolOf(name).isRegistry = true;
}

Reversal::Reversal(const Event& event) : event_(event) {
    for (const Edit& edit : event.edits) planEdit(edit);
    for (const Change& change : event.changes) {
        if (isRegistry(change)) planRegistry(change);
    }
}

void Reversal::planEdit(const Edit& edit) {
    const Value cells = allCellsOf(edit.list);
    if (!cells || (haveSameElements(cells, edit.cellsAfter) && equal(edit.list, edit.after))) return;
    std::unordered_set<Value, ValueHash> known;
    for (const Value cell : elements(edit.cellsAfter)) known.insert(cell);
    const auto isNew = [&](Value list) { return !known.contains(list); };
    const Merged result = merged(edit.after, edit.before, edit.list, ListMeaning::Text, isNew);
    if (!result.value.isCons()) return;
    edits_.push_back({LaterWriters::editsOf(edit.list), copyTree(result.value), result.losesLaterChange});
    for (const Value own : {edit.cellsBefore, edit.cellsAfter}) {
        for (const Value cell : elements(own)) mergedCells_.insert(cell);
    }
}

void Reversal::planRegistry(const Change& change) {
    const Place place = change.place();
    const Value current = visibleContents(place);
    // The changes are oldest first, and the oldest of a place has what to go back to.
    if (current == change.now || isMerged(change) || isVast(current) || isVast(change.now) || isVast(change.old))
        return;
    const auto entries = [](Value contents) { return contents == NOBIND ? NIL : contents; };
    const Value old = visibleContents(place, change.old);
    // The items of a plain file come after a word that is no entry.
    const Value wanted = old == NOBIND && change.key == "FILEITEMS"_s ? list(car(change.now)) : entries(old);
    const Merged result = merged(entries(change.now), wanted, entries(current), ListMeaning::Entries);
    if (!result.losesLaterChange)
        registries_.push_back({place, !result.value && old == NOBIND ? old : result.value, false});
}

void Reversal::leaveWhatIsGone(const LaterWriters& writers) {
    for (const Change& change : event_.changes) {
        if (change.object.isCons() || visibleContents(change.place()) == change.now || isMerged(change)) continue;
        const Event* writer = writers.of(change.place(), event_, LaterWriters::Search::Recent);
        const auto undidEarlier = [&](const Event::Flip& flip) {
            return flip.event->number < event_.number && flip.event->undoneBy == writer && !flip.event->isUndo;
        };
        if (writer != nullptr && std::ranges::any_of(writer->flips, undidEarlier)) gone_.insert(change.place());
    }
}

bool Reversal::isMerged(const Change& change) const {
    if (!gone_.empty() && gone_.contains(change.place())) return true;
    if (change.object.isCons()) return mergedCells_.contains(change.object);
    return isRegistry(change) && std::ranges::find(registries_, change.place(), &Merge::place) != registries_.end();
}

std::vector<std::pair<Change, const Event*>> Reversal::overwritten(const LaterWriters& writers) const {
    constexpr std::size_t mostCompared = 10'000;
    constexpr std::size_t mostAppends = 1'000;
    std::vector<std::pair<Change, const Event*>> found;
    std::unordered_set<Place, PlaceHash> seen;
    std::unordered_set<Place, PlaceHash> open;
    for (const Change& change : event_.changes) {
        if (found.size() > mostConflictsNamed || seen.size() == mostCompared) break;
        // Of a great many places, only those that now hold something else are worth looking for.
        const bool isSame = visibleContents(change.place()) == change.now;
        if ((isSame && event_.changes.size() > mostCompared) || isMerged(change) || !seen.insert(change.place()).second)
            continue;
        if (isSame && isRegistry(change)) continue;
        using enum LaterWriters::Search;
        const Event* writer = writers.of(change.place(), event_, isSame ? Recent : All);
        if (writer == nullptr && !change.object.isCons())
            writer = writers.of(LaterWriters::editsOf(change.now), event_, Recent);
        if (writer == nullptr && isSame && change.kind == PlaceKind::Cdr && !change.old && seen.size() <= mostAppends)
            writer = appenderTo(change, event_, writers);
        writer != nullptr ? void(found.emplace_back(change, writer)) : void(open.insert(change.place()));
    }
    for (auto later = writers.large().rbegin(); later != writers.large().rend() && !open.empty(); ++later) {
        if ((*later)->number <= event_.number) break;
        if (!(*later)->isFinished || cancelsOut(**later, event_)) continue;
        for (const Change& change : (*later)->changes) {
            if (found.size() <= mostConflictsNamed && open.erase(change.place()) > 0)
                found.emplace_back(change, *later);
        }
    }
    return found;
}

std::vector<std::string> Reversal::conflicts(const LaterWriters& writers) const {
    const auto found = overwritten(writers);
    std::vector<Change> changes;
    for (const auto& [change, writer] : found) changes.push_back(change);
    const PlaceNames names(changes);
    std::vector<std::string> sentences;
    for (const auto& [change, writer] : found) {
        sentences.push_back(
            sentences.size() == mostConflictsNamed
                ? "Later events had changed more of its places."
                : fmt::format("Event {} had also changed {}, which goes back to its contents from before event {}.",
                              writer->number, names.nameOf(change.place()), event_.number));
    }
    for (const Merge& edit : edits_) {
        if (!edit.losesLaterChange) continue;
        const Event* writer = writers.of(edit.place, event_, LaterWriters::Search::All);
        sentences.push_back(fmt::format("{} had also changed the same part of {}, and that change is lost.",
                                        writer != nullptr ? fmt::format("Event {}", writer->number) : "A later event",
                                        describe(edit.place.object)));
    }
    return sentences;
}

void Reversal::carryOut(ChangeList& changeList) const {
    for (const Edit& edit : event_.edits) reportEditing(edit.list);
    const bool mergesAny = !edits_.empty() || !registries_.empty() || !gone_.empty();
    const auto isLeftOut = [this](const Change& change) { return isMerged(change); };
    changeList.revert(event_, 0, event_.changes.size(), mergesAny ? std::function(isLeftOut) : nullptr);
    for (const Merge& edit : edits_) mergeInto(edit.place.object, edit.contents);
    for (const auto& [place, contents, losesLaterChange] : registries_) {
        if (place.kind == PlaceKind::TopValue) {
            setTopValue(place.object, contents);
        } else {
            contents == NOBIND ? void(removeProperty(place.object, place.key))
                               : putProperty(place.object, place.key, contents);
        }
    }
    ++tallies.reversals;
}

}  // namespace reprise
