#include "history/undo.h"

#include <unordered_set>
#include <utility>

#include "core/base/errors.h"
#include "core/eval/machine.h"
#include "core/memory/lists.h"
#include "core/syntax/printer.h"
#include "history/place_names.h"

namespace reprise {
namespace {

void requireRecord(const Event& event) {
    if (event.record == Event::Record::Kept) return;
    fail(ErrorKind::IllegalArgument, NIL, "Event {} cannot be undone: {}. Nothing has been changed", event.number,
         event.lossOfRecord());
}

void setUndoneBy(Event& event, Event* undoer, Event& running) {
    running.flips.push_back({&event, std::exchange(event.undoneBy, undoer)});
}

/// An UNDO of something later than `event` has only put back what `event` left.
bool cancelsOut(const Event& later, const Event& event) {
    const auto isAfter = [&](const Event::Flip& flip) { return flip.event->number >= event.number; };
    return later.undoneBy != nullptr ||
           (!later.flips.empty() && std::all_of(later.flips.begin(), later.flips.end(), isAfter));
}

/// A sentence for each place whose later contents undoing `event` will replace.
std::vector<std::string> conflictsOf(const Event& event, const History& history) {
    constexpr std::size_t mostNamed = 5;
    constexpr std::size_t mostCompared = 10'000;
    std::unordered_set<Place, PlaceHash> places;
    for (const Change& change : event.changes) {
        // Of a great many places, only those that now hold something else are worth looking for.
        const bool isSuspect = event.changes.size() <= mostCompared || change.kind == PlaceKind::Slot ||
                               visibleContents(change.place()) != change.now;
        if (isSuspect && places.size() < mostCompared) places.insert(change.place());
    }
    std::vector<Change> overwritten;
    std::vector<int> writers;
    for (auto later = history.events.rbegin(); *later != &event && !places.empty() && overwritten.size() <= mostNamed;
         ++later) {
        if (!(*later)->isFinished || cancelsOut(**later, event)) continue;
        for (const Change& change : (*later)->changes) {
            if (overwritten.size() > mostNamed || places.erase(change.place()) == 0) continue;
            overwritten.push_back(change);
            writers.push_back((*later)->number);
        }
    }
    const PlaceNames names(overwritten);
    std::vector<std::string> sentences;
    for (std::size_t index = 0; index < overwritten.size(); ++index) {
        sentences.push_back(
            index == mostNamed
                ? "Later events had changed more of its places."
                : fmt::format("Event {} had also changed {}, which now has its contents from before event {}.",
                              writers[index], names.nameOf(overwritten[index].place()), event.number));
    }
    return sentences;
}

enum class SavedForms : std::uint8_t { Run, Skip };

void takeBack(ChangeList& changeList, Event& event, SavedForms saved) {
    Event& running = *changeList.running();
    const Value savedForms = saved == SavedForms::Run ? event.undoForms : NIL;
    changeList.revert(event, 0, event.changes.size());
    for (auto flip = event.flips.rbegin(); flip != event.flips.rend(); ++flip)
        setUndoneBy(*flip->event, flip->wasUndoneBy, running);
    setUndoneBy(event, &running, running);
    for (const Value form : elements(savedForms)) apply(car(form), cdr(form));
    for (const std::string& effect : event.outsideEffects)
        announce(fmt::format("Not undone: event {} {}.", event.number, effect));
}

}  // namespace

std::string describeEvent(const Event& event) {
    constexpr std::size_t longest = 50;
    Text text = fromUtf8(event.text);
    const std::size_t end = std::min(text.find(U'\n'), longest);
    if (end < text.size()) text.replace(end, Text::npos, U"...");
    return fmt::format("event {}, {}", event.number, toUtf8(text));
}

Event* lastUndoable(const History& history) {
    const auto found = std::find_if(history.events.rbegin(), history.events.rend(), [](const Event* event) {
        return event->isFinished && event->hasEffects() && event->undoneBy == nullptr && !event->isUndo;
    });
    return found != history.events.rend() ? *found : nullptr;
}

void undoEvents(ChangeList& changeList, const History& history, Events events) {
    std::sort(events.begin(), events.end(),
              [](const Event* left, const Event* right) { return left->number > right->number; });
    events.erase(std::unique(events.begin(), events.end()), events.end());
    for (const Event* event : events) {
        if (event->undoneBy == nullptr) requireRecord(*event);
    }
    for (Event* event : events) {
        if (event->undoneBy != nullptr) {
            announce(fmt::format("Event {} is already undone, by event {}.", event->number, event->undoneBy->number));
        } else if (!event->hasEffects()) {
            announce(fmt::format("Event {} changed nothing.", event->number));
        } else {
            requireRecord(*event);
            const std::vector<std::string> conflicts = conflictsOf(*event, history);
            announce("Undone: " + describeEvent(*event));
            takeBack(changeList, *event, SavedForms::Run);
            for (const std::string& conflict : conflicts) announce(conflict);
        }
    }
}

void undoRepairs(ChangeList& changeList, const Events& events, Value words) {
    bool found = false;
    for (const Event* event : events) {
        for (const Event::Repair& repair : std::vector(event->repairs.rbegin(), event->repairs.rend())) {
            bool isMeant = !words;
            for (const Value word : elements(words))
                isMeant = isMeant || repair.description.find(toUtf8(printName(word))) != std::string::npos;
            if (!isMeant) continue;
            changeList.revert(*event, repair.begin, repair.end);
            announce("Undone: the repair " + repair.description);
            found = true;
        }
    }
    if (!found) fail(ErrorKind::IllegalArgument, words, "DWIM made no such repair");
}

void rewindTo(ChangeList& changeList, const History& history, const Event& target) {
    Events later;
    for (auto event = history.events.rbegin(); *event != &target; ++event) {
        if ((*event)->isFinished && (*event)->hasEffects()) later.push_back(*event);
    }
    for (const Event* event : later) requireRecord(*event);
    // Undone events are taken back too, along with what undid them: their stores did happen.
    std::vector<bool> wasDone;
    for (const Event* event : later) wasDone.push_back(event->undoneBy == nullptr);
    for (std::size_t index = 0; index < later.size(); ++index)
        takeBack(changeList, *later[index], wasDone[index] ? SavedForms::Run : SavedForms::Skip);
    announce("Memory is as it was just after " + describeEvent(target));
}

}  // namespace reprise
