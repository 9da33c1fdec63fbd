#include "ide/session/workspace/workspace.h"

#include <utility>

#include "core/base/attention.h"
#include "core/base/errors.h"
#include "core/files/earlier_files.h"
#include "core/syntax/printer.h"
#include "history/undo.h"
#include "ide/session/workspace/stored_text.h"

namespace reprise {
namespace {

using sqlite::Statement;

struct SomethingElseIsWanted {};

}  // namespace

Workspace::Workspace(const std::string& path, Assistant& assistant, const InitialValues& initial)
    : path_(path), assistant_(assistant), initial_(initial), store_(path) {}

Opening Workspace::load() {
    constexpr std::size_t mostNotices = 20;
    Opening opening;
    const std::function<void(const std::string&)> complain = [&](const std::string& notice) {
        if (opening.notices.size() < mostNotices) opening.notices.push_back(notice);
    };
    bool isWhole = true;
    for (const auto& part : std::initializer_list<std::function<void()>>{
             [&] { loadData(store_, complain); },
             [&] { definitions_.load(SavedDefinitions::Prevailing::File, complain); }, [&] { loadEvents(); },
             [&] { noteCrash(opening); }}) {
        try {
            part();
        } catch (const LispError& error) {
            complain(error.message());
            isWhole = false;
        }
    }
    try {
        upgradeEarlierFiles();
    } catch (const LispError& error) {
        complain(error.message());
    }
    if (!isWhole) store_.forbidWriting("Not all of the workspace could be read, so it will not be written to.");
    if (!store_.obstacle().empty())
        complain(store_.obstacle() + " Work goes on in memory only; (SYSOUT \"file\") saves it elsewhere.");
    savedEvents_ = assistant_.mainHistory().events.size();
    attempt([&] { store_.setSetting("state", "open"); });
    return opening;
}

void Workspace::loadEvents() {
    Statement rows(store_.connection(),
                   "SELECT * FROM (SELECT * FROM events ORDER BY number DESC LIMIT ?) ORDER BY number", eventsRestored);
    while (rows.step()) {
        Event& event = assistant_.restoreEvent(static_cast<int>(rows.integer(0)));
        event.text = rows.text(1);
        event.error = rows.text(3);
        if (rows.integer(4) > 0) event.record = Event::Record::Earlier;
        try {
            event.inputs = rows.text(2).empty() ? NIL : storedValue(rows.text(2));
        } catch (const LispError&) {
            event.error = "Its input could not be read back, so it cannot be redone.";
        }
    }
}

void Workspace::noteCrash(Opening& opening) {
    if (store_.setting("state") != "open") return;
    const std::int64_t saved = std::atoll(store_.setting("data after event").c_str());
    std::string listed;
    std::size_t count = 0;
    for (const Event* event : assistant_.mainHistory().events) {
        constexpr std::size_t mostListed = 20;
        if (event->number <= saved || event->record != Event::Record::Earlier) continue;
        if (++count <= mostListed) listed += "\n  " + describeEvent(*event);
        if (event->inputs && event->error.empty()) opening.missedEvents.push_back(event->number);
    }
    opening.notices.push_back("The workspace was not closed last time. All definitions are there" +
                              (count == 0 ? std::string(", and all data.")
                                          : fmt::format("; the data are from before {} later {}:{}", count,
                                                        count == 1 ? "event" : "events", listed)));
}

bool Workspace::attempt(const std::function<void()>& changes) {
    if (!store_.obstacle().empty()) return false;
    try {
        store_.write(changes);
        if (std::exchange(isFailing_, false) && tell) tell("The workspace can be written again.");
        return true;
    } catch (const LispError& error) {
        if (error.kind == ErrorKind::Interrupt) return false;
        if (!std::exchange(isFailing_, true) && tell) {
            tell("Your work could not be saved. " + error.message() +
                 " It goes on in memory, and saving will be tried again.");
        }
        return false;
    }
}

void Workspace::saveEvents() {
    const Events& events = assistant_.mainHistory().events;
    const auto unsaved = std::span(events).subspan(std::min(savedEvents_, events.size()));
    const bool mayHaveChanged =
        std::ranges::any_of(unsaved, [](const Event* event) { return event->hasEffects() || !event->isFinished; });
    hasUnsavedData_ = hasUnsavedData_ || mayHaveChanged;
    const bool isSaved = attempt([&] {
        for (const Event* event : unsaved) {
            const bool canBeRedone = readsBack(event->inputs) && !event->isUndo;
            Statement(store_.connection(), "REPLACE INTO events VALUES (?, ?, ?, ?, ?)", std::int64_t{event->number},
                      event->text, canBeRedone ? storedText(event->inputs) : "", event->error,
                      std::int64_t{event->hasEffects() ? 1 : 0})
                .step();
        }
        if (mayHaveChanged) definitions_.save(events.back()->number);
    });
    if (!isSaved) return;
    if (mayHaveChanged) definitions_.markSaved();
    // One that is held in a break is saved again when it ends.
    while (savedEvents_ < events.size() && events[savedEvents_]->isFinished) ++savedEvents_;
}

void Workspace::saveAll(const std::function<bool()>& isWanted) {
    std::size_t polls = 0;
    const auto poll = [&] {
        constexpr std::size_t pollsBetweenLooks = 2000;
        if (isWanted && ++polls % pollsBetweenLooks == 0 && isWanted()) throw SomethingElseIsWanted();
    };
    saveEvents();
    try {
        hasUnsavedData_ = !attempt([&] {
            saveData(store_, initial_, poll);
            store_.setSetting("data after event", std::to_string(assistant_.mainHistory().nextNumber - 1));
        });
    } catch (const SomethingElseIsWanted&) {
        hasUnsavedData_ = true;
    }
}

void Workspace::takeOver() {
    if (!store_.obstacle().empty()) fail(ErrorKind::FileWontOpen, NIL, "{}", store_.obstacle());
    definitions_.load(SavedDefinitions::Prevailing::Memory, [](const std::string&) {});
    store_.write([&] {
        store_.connection().execute("DELETE FROM events");
        definitions_.save(assistant_.mainHistory().nextNumber - 1);
    });
    definitions_.markSaved();
    tell = [](const std::string& problem) { fail(ErrorKind::FileWontOpen, NIL, "{}", problem); };
    hasUnsavedData_ = true;
    close();
}

void Workspace::close() {
    takeAttention(Attention::Interrupt);
    isFailing_ = false;
    saveEvents();
    if (hasUnsavedData_) saveAll();
    if (isSound()) attempt([&] { store_.setSetting("state", "closed"); });
}

bool Workspace::saveSetting(const std::string& key, const std::string& value) {
    return !isFailing_ && attempt([&] { store_.setSetting(key, value); });
}

}  // namespace reprise
