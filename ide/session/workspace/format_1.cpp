#include "ide/session/workspace/format_1.h"

#include <set>

#include "core/base/errors.h"
#include "core/library/shared_structure.h"
#include "core/memory/barrier.h"
#include "core/memory/lists.h"
#include "core/memory/properties.h"
#include "history/undo.h"
#include "ide/session/workspace/stored_text.h"

namespace reprise {
namespace {

using sqlite::Statement;

/// Gives NIL for text that cannot be read.
class Loader {
public:
    Loader(Store& store, const std::function<void(const std::string&)>& complain)
        : store_(store), complain_(complain) {}

    void load() {
        for (Statement rows(store_.connection(), "SELECT number, entry FROM objects ORDER BY number"); rows.step();) {
            constexpr std::int64_t largestGap = 1'000'000;
            if (rows.integer(0) < std::ssize(entries_) || rows.integer(0) > std::ssize(entries_) + largestGap) continue;
            entries_.resize(static_cast<std::size_t>(rows.integer(0)), list("LOST"_s));
            entries_.push_back(read("object " + rows.text(0), rows.text(1)).value_or(list("LOST"_s)));
            if (car(entries_.back()) == "LOST"_s && cdr(entries_.back()))
                lostTypes_.insert(describe(cadr(entries_.back())));
        }
        ListBuilder places;
        ListBuilder references;
        for (Statement rows(store_.connection(), "SELECT name, kind, reference FROM roots"); rows.step();) {
            const auto name = read("a name", rows.text(0));
            const auto reference = read(rows.text(0), rows.text(2));
            if (!name || !reference || !name->isSymbol()) continue;
            if (reference->isCons() && (!car(*reference).isSmall() ||
                                        static_cast<std::size_t>(car(*reference).asSmall()) >= entries_.size())) {
                setAside(rows.text(0));
                continue;
            }
            places.add(cons(*name, truth(rows.text(1) == "value")));
            references.add(*reference);
        }
        Value values = rebuildAll(references.list(), entries_,
                                  [this](std::size_t number) { setAside(fmt::format("object {}", number)); });
        for (const Value place : elements(places.list())) {
            const Value value = car(std::exchange(values, cdr(values)));
            if (cdr(place) && isVariable(car(place))) setTopValue(car(place), value);
            if (!cdr(place)) setPropertyList(car(place), value);
        }
        for (const std::string& type : lostTypes_)
            complain_("A " + type + " cannot be saved, and has come back as NIL.");
    }

private:
    std::optional<Value> read(const std::string& place, const std::string& text) {
        try {
            return storedValue(text);
        } catch (const LispError&) {
            setAside(place);
            return std::nullopt;
        }
    }

    void setAside(const std::string& place) {
        complain_("Part of the saved data cannot be read: " + place + ". The rest is there.");
    }

    Store& store_;
    const std::function<void(const std::string&)>& complain_;
    Values entries_;
    std::set<std::string> lostTypes_;
};

}  // namespace

void loadDataOfFormat1(Store& store, const std::function<void(const std::string&)>& complain) {
    Loader(store, complain).load();
}

void loadEventsOfFormat1(Store& store, Assistant& assistant, const std::function<void(const std::string&)>& complain) {
    constexpr std::size_t mostListed = 20;
    const std::int64_t saved =
        store.setting("state") == "open" ? std::atoll(store.setting("data after event").c_str()) : INT64_MAX;
    std::string missed;
    std::size_t count = 0;
    Statement rows(store.connection(),
                   "SELECT * FROM (SELECT * FROM events ORDER BY number DESC LIMIT ?) ORDER BY number",
                   limits::eventsRestored);
    while (rows.step()) {
        Event event;
        event.number = static_cast<int>(rows.integer(0));
        event.text = rows.text(1);
        event.error = rows.text(3);
        if (rows.integer(4) > 0) event.record = Event::Record::Earlier;
        if (rows.integer(4) > 0 && event.number > saved && ++count <= mostListed)
            missed += "\n  " + describeEvent(event) +
                      (rows.text(2).empty() || upperCase(fromUtf8(event.text)).starts_with(U"UNDO")
                           ? " (leave this out, and anything that it took back)"
                           : "");
        try {
            event.inputs = rows.text(2).empty() ? NIL : storedValue(rows.text(2));
        } catch (const LispError&) {
            event.error = "Its input could not be read back, so it cannot be redone.";
        }
        assistant.restoreEvent(std::move(event));
    }
    if (count > 0)
        complain(fmt::format("The data are from before the last {} of the earlier run, which REDO does again:{}",
                             count == 1 ? "event" : fmt::format("{} events", count), missed));
}

}  // namespace reprise
