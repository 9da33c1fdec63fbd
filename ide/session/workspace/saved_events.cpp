#include "ide/session/workspace/saved_events.h"

#include "core/base/errors.h"
#include "core/memory/fingerprint.h"
#include "core/memory/lists.h"
#include "core/memory/undoable_setting.h"
#include "core/syntax/printer.h"
#include "ide/session/workspace/stored_text.h"

namespace reprise {
namespace {

using sqlite::Statement;

constexpr const char* unfinished = "Reprise ended before this did.";

/// The file has the place of each in these lists.
constexpr std::array recordStates{Event::Record::Kept, Event::Record::Earlier, Event::Record::Forgotten,
                                  Event::Record::OverBudget, Event::Record::TooBig};
constexpr std::array placeKinds{PlaceKind::Car,        PlaceKind::Cdr,          PlaceKind::TopValue,
                                PlaceKind::Definition, PlaceKind::PropertyList, PlaceKind::Property,
                                PlaceKind::Slot};
constexpr std::array eventFlags{&Event::isUndo, &Event::isReplay, &Event::isQuery};

template <class List>
std::uint64_t codeOf(const List& all, typename List::value_type one) {
    return static_cast<std::uint64_t>(std::ranges::find(all, one) - all.begin());
}

template <class List>
auto withCode(const List& all, std::uint64_t code) {
    if (code >= all.size()) Decoder::failUnreadable();
    return all[code];
}

void addChange(Encoder& record, const Change& change, Value now) {
    record.addNumber(codeOf(placeKinds, change.kind));
    for (const Value part : {valueOf(*allSymbols()[change.function]), change.object, change.key, change.old, now})
        record.addValue(part);
}

Change takeChange(Decoder& record) {
    const PlaceKind kind = withCode(placeKinds, record.takeNumber());
    Change change{kind, symbolOf(requireSymbol(record.takeValue())).index, record.takeValue(), record.takeValue(), NIL,
                  NIL};
    // A key that could not be saved must not pass for NIL.
    if (record.lostType()) change.key = list(record.lostType());
    change.old = record.takeValue();
    change.now = record.takeValue();
    const bool fits = kind == PlaceKind::Car || kind == PlaceKind::Cdr ? change.object.isCons()
                      : kind == PlaceKind::Slot
                          ? change.object.isObject() && change.object.asObject()->asMutable() != nullptr
                          : change.object.isSymbol();
    if (!fits) Decoder::failUnreadable();
    return change;
}

}  // namespace

SavedEvents::SavedEvents(Assistant& assistant, Journal& journal) : assistant_(assistant), journal_(journal) {
    assistant.changeList().afterDropping = [this](const Event& event) { dropped_.push_back(&event); };
}

SavedEvents::~SavedEvents() { assistant_.changeList().afterDropping = nullptr; }

Event* SavedEvents::eventNumbered(std::int64_t number) const {
    const Events& events = assistant_.mainHistory().events;
    const auto found = std::ranges::lower_bound(events, number, {}, &Event::number);
    return found != events.end() && (*found)->number == number ? *found : nullptr;
}

/// 0 for none, and for an event of a program's own history.
std::int64_t SavedEvents::numberOf(const Event* event) const {
    return event != nullptr && eventNumbered(event->number) == event ? event->number : 0;
}

std::string SavedEvents::recordOf(const Event& event) {
    Encoder record(journal_.numbering);
    // The changes of what lasts only for a run are left out, so each that stays has a new place.
    std::vector<std::size_t> places{0};
    std::vector<std::string> effects = event.outsideEffects;
    for (const Change& change : event.changes)
        places.push_back(places.back() + (journal_.isDurable(change.place()) ? 1 : 0));
    record.addNumber(places.back());
    for (const Change& change : event.changes) {
        if (journal_.isDurable(change.place())) {
            addChange(
                record, change,
                event.isFinished || change.kind == PlaceKind::Slot ? change.now : visibleContents(change.place()));
        } else if (is<UndoableSetting>(change.object) && places.back() == 0 && effects.empty()) {
            effects.push_back("changed " + describe(change.object.asObject()->knownAs()) + " in an earlier run");
        }
    }
    record.addNumber(event.isFinished ? event.edits.size() : 0);
    for (const Edit& edit : event.isFinished ? std::span(event.edits) : std::span<const Edit>()) {
        for (const Value part : {edit.list, edit.before, edit.after, edit.cellsBefore, edit.cellsAfter})
            record.addValue(part);
    }
    record.addNumber(event.repairs.size());
    for (const Event::Repair& repair : event.repairs) {
        record.addText(fromUtf8(repair.description));
        for (const std::size_t end : {repair.begin, repair.end})
            record.addNumber(places[std::min(end, places.size() - 1)]);
    }
    record.addNumber(effects.size());
    for (const std::string& effect : effects) record.addText(fromUtf8(effect));
    record.addNumber(event.flips.size());
    for (const Event::Flip& flip : event.flips) {
        for (const Event* other : {flip.event, flip.wasUndoneBy})
            record.addNumber(static_cast<std::uint64_t>(numberOf(other)));
    }
    record.addValue(event.undoForms);
    record.addValue(event.useArguments);
    return record.finish();
}

void SavedEvents::readRecord(Decoder& record, Event& event) const {
    event.changes.resize(record.takeCount());
    for (Change& change : event.changes) change = takeChange(record);
    event.edits.resize(record.takeCount());
    for (Edit& edit : event.edits)
        edit = {record.takeValue(), record.takeValue(), record.takeValue(), record.takeValue(), record.takeValue()};
    event.repairs.resize(record.takeCount());
    for (Event::Repair& repair : event.repairs)
        repair = {toUtf8(record.takeText()), record.takeNumber(), record.takeNumber()};
    event.outsideEffects.resize(record.takeCount());
    for (std::string& effect : event.outsideEffects) effect = toUtf8(record.takeText());
    for (std::size_t count = record.takeCount(); count > 0; --count) {
        const Event::Flip flip{eventNumbered(static_cast<std::int64_t>(record.takeNumber())),
                               eventNumbered(static_cast<std::int64_t>(record.takeNumber()))};
        if (flip.event != nullptr) event.flips.push_back(flip);
    }
    event.undoForms = record.takeValue();
    event.useArguments = record.takeValue();
}

void SavedEvents::add(const Event& event, Transaction& writes) {
    std::int64_t flags = 0;
    for (std::size_t bit = 0; bit < eventFlags.size(); ++bit) flags |= event.*eventFlags[bit] ? 1 << bit : 0;
    const std::string error = event.isFinished ? event.error : unfinished;
    writes.emplace_back(
        [number = std::int64_t{event.number}, text = event.text, error, flags, outcome = event.outcome,
         inputs = readsBack(event.inputs) ? storedText(event.inputs) : "",
         state = static_cast<std::int64_t>(codeOf(recordStates, event.record)), undoneBy = numberOf(event.undoneBy),
         record = event.hasEffects() || event.useArguments ? recordOf(event) : ""](sqlite::Connection& file) {
            Statement(file, "REPLACE INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?)", number, text, inputs, error, state,
                      flags, outcome, undoneBy)
                .step();
            if (!record.empty())
                Statement(file, "REPLACE INTO records VALUES (?, ?, ?)", number, fingerprintOfBytes(record),
                          sqlite::Blob{record})
                    .step();
        });
}

void SavedEvents::addChanged(Transaction& writes) {
    const Events& events = assistant_.mainHistory().events;
    std::vector<const Event*> changed = std::exchange(open_, {});
    changed.insert(changed.end(), events.begin() + static_cast<std::ptrdiff_t>(std::min(savedCount_, events.size())),
                   events.end());
    savedCount_ = events.size();
    for (const Event* event : changed) {
        add(*event, writes);
        if (!event->isFinished) open_.push_back(event);
        for (const Event::Flip& flip : event->flips) {
            writes.emplace_back(
                [number = numberOf(flip.event), undoneBy = numberOf(flip.event->undoneBy)](sqlite::Connection& file) {
                    Statement(file, "UPDATE events SET undone_by = ? WHERE number = ?", undoneBy, number).step();
                });
        }
    }
    for (const Event* event : std::exchange(dropped_, {})) {
        if (numberOf(event) != 0) add(*event, writes);
    }
}

void SavedEvents::addAll(Transaction& writes) {
    writes.emplace_back([](sqlite::Connection& file) { file.execute("DELETE FROM records"); });
    for (const Event* event : assistant_.mainHistory().events) add(*event, writes);
}

void SavedEvents::load(Store& store, NumberedHeap& heap, const std::function<void(const std::string&)>& complain) {
    std::vector<std::pair<Event*, std::int64_t>> undone;
    const std::int64_t latest = store.number("SELECT max(number) FROM events");
    const std::int64_t lastSeen = std::atoll(store.setting("opened after event").c_str());
    Statement rows(store.connection(),
                   "SELECT * FROM events LEFT JOIN records ON event = number WHERE number > ? ORDER BY number",
                   std::max<std::int64_t>(latest - limits::eventsRestored, 0));
    while (rows.step()) {
        Event event;
        event.number = static_cast<int>(rows.integer(0));
        event.text = rows.text(1);
        event.error = rows.text(3);
        event.outcome = rows.text(6);
        for (std::size_t bit = 0; bit < eventFlags.size(); ++bit)
            event.*eventFlags[bit] = ((std::max<std::int64_t>(rows.integer(5), 0) >> bit) & 1) != 0;
        Event whole = event;
        try {
            whole.record = withCode(recordStates, static_cast<std::uint64_t>(rows.integer(4)));
            whole.inputs = rows.text(2).empty() ? NIL : storedValue(rows.text(2));
            if (const std::string_view bytes = rows.blob(10); !bytes.empty()) {
                if (fingerprintOfBytes(bytes) != rows.integer(9)) Decoder::failUnreadable();
                Decoder record(bytes, heap);
                readRecord(record, whole);
            }
        } catch (const LispError&) {
            complain(fmt::format("The record of event {} is damaged, so it cannot be undone or redone.", event.number));
            whole = event;
            whole.record = Event::Record::Forgotten;
        }
        if (event.error == unfinished && whole.hasEffects() && event.number > lastSeen && rows.integer(7) == 0)
            complain(
                fmt::format("Event {0} was cut short in a break. UNDO {0} takes back what it had done.", event.number));
        undone.emplace_back(&assistant_.restoreEvent(std::move(whole)), rows.integer(7));
    }
    for (const auto& [event, undoneBy] : undone) event->undoneBy = eventNumbered(undoneBy);
    takeAllAsSaved();
}

}  // namespace reprise
