#include "history/undo.h"

#include <unordered_set>
#include <utility>

#include "core/base/errors.h"
#include "core/eval/machine.h"
#include "core/memory/lists.h"
#include "core/syntax/printer.h"
#include "history/reversal.h"

namespace reprise {
namespace {

void requireRecord(const Event& event) {
    if (event.record == Event::Record::Kept) return;
    fail(ErrorKind::IllegalArgument, NIL, "Event {} cannot be undone: {}. Nothing has been changed", event.number,
         event.lossOfRecord());
}

void setUndoneBy(History& history, Event& event, Event* undoer, Event& running) {
    if (undoer == nullptr) history.undoCandidates[event.number] = &event;
    running.flips.push_back({&event, std::exchange(event.undoneBy, undoer)});
}

enum class SavedForms : std::uint8_t { Run, Skip };

void takeBack(ChangeList& changeList, History& history, Event& event, const Reversal& reversal, SavedForms saved) {
    Event& running = *changeList.running();
    const Value savedForms = saved == SavedForms::Run ? event.undoForms : NIL;
    reversal.carryOut(changeList);
    for (auto flip = event.flips.rbegin(); flip != event.flips.rend(); ++flip)
        setUndoneBy(history, *flip->event, flip->wasUndoneBy, running);
    setUndoneBy(history, event, &running, running);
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

Event* lastUndoable(History& history) {
    auto& candidates = history.undoCandidates;
    history.candidatesSeen = std::min(history.candidatesSeen, history.events.size());
    for (; history.candidatesSeen < history.events.size(); ++history.candidatesSeen)
        candidates[history.events[history.candidatesSeen]->number] = history.events[history.candidatesSeen];
    for (auto later = candidates.end(); later != candidates.begin();) {
        Event* event = (--later)->second;
        if (!event->isFinished) continue;
        if (event->hasEffects() && event->undoneBy == nullptr && !event->isUndo) return event;
        later = candidates.erase(later);
    }
    return nullptr;
}

void undoEvents(ChangeList& changeList, History& history, Events events) {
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
            Reversal reversal(*event);
            history.writers.catchUp(history.events);
            reversal.leaveWhatIsGone(history.writers);
            for (const std::string& conflict : reversal.conflicts(history.writers)) announce(conflict);
            announce("Undone: " + describeEvent(*event));
            takeBack(changeList, history, *event, reversal, SavedForms::Run);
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

void rewindTo(ChangeList& changeList, History& history, const Event& target) {
    Events later;
    for (auto event = history.events.rbegin(); *event != &target; ++event) {
        if ((*event)->isFinished && (*event)->hasEffects()) later.push_back(*event);
    }
    for (const Event* event : later) requireRecord(*event);
    // Undone events are taken back too, along with what undid them: their stores did happen.
    std::vector<bool> wasDone;
    for (const Event* event : later) wasDone.push_back(event->undoneBy == nullptr);
    for (std::size_t index = 0; index < later.size(); ++index)
        takeBack(changeList, history, *later[index], Reversal(*later[index]),
                 wasDone[index] ? SavedForms::Run : SavedForms::Skip);
    announce("Memory is as it was just after " + describeEvent(target));
}

}  // namespace reprise
