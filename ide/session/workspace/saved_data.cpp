#include "ide/session/workspace/saved_data.h"

#include <set>

#include "core/base/errors.h"
#include "core/library/shared_structure.h"
#include "core/memory/barrier.h"
#include "core/memory/fingerprint.h"
#include "core/memory/lists.h"
#include "core/memory/properties.h"
#include "core/syntax/printer.h"
#include "core/syntax/read_table.h"
#include "ide/session/workspace/stored_text.h"

namespace reprise {
namespace {

using sqlite::Statement;

/// Of the system's variables, only the settings that the user has changed.
bool isWorthSaving(const Symbol& symbol, Value value, const InitialValues& initial) {
    const auto system = initial.find(symbol.index);
    if (system == initial.end()) return value != NOBIND;
    const bool isOfThisRun = symbol.name.starts_with(U'\\') || symbol.name.starts_with(U'*') ||
                             symbol.name == U"LISPXHISTORY" || symbol.name == U"IT";
    return !isOfThisRun && !is<ReadTable>(value) && fingerprintOf(value) != system->second;
}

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
                setAside(rows.text(0), rows.text(2));
                continue;
            }
            places.add(cons(*name, truth(rows.text(1) == "value")));
            references.add(*reference);
        }
        Value values = rebuildAll(references.list(), entries_, [this](std::size_t number) {
            setAside(fmt::format("object {}", number), storedText(entries_[number]));
        });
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
            setAside(place, text);
            return std::nullopt;
        }
    }

    void setAside(const std::string& place, const std::string& text) {
        complain_("Part of the saved data cannot be read: " + place + ". The rest is there.");
        if (store_.obstacle().empty())
            Statement(store_.connection(), "INSERT OR IGNORE INTO damaged VALUES (?, ?)", place, text).step();
    }

    Store& store_;
    const std::function<void(const std::string&)>& complain_;
    Values entries_;
    std::set<std::string> lostTypes_;
};

}  // namespace

InitialValues initialValues() {
    InitialValues initial;
    for (const Symbol* symbol : allSymbols()) {
        if (symbol->value != NOBIND) initial[symbol->index] = fingerprintOf(symbol->value);
    }
    return initial;
}

void saveData(Store& store, const InitialValues& initial, const std::function<void()>& poll) {
    std::vector<std::pair<Value, std::string>> places;
    Values values;
    for (const Symbol* symbol : allSymbols()) {
        const Value top = symbol->value == NOBIND ? NOBIND : topValue(valueOf(*symbol));
        if (!symbol->isPrivate && isWorthSaving(*symbol, top, initial)) {
            places.emplace_back(valueOf(*symbol), "value");
            values.push_back(top);
        }
        if (symbol->isPrivate || !symbol->properties) continue;
        places.emplace_back(valueOf(*symbol), "properties");
        values.push_back(symbol->properties);
    }
    store.connection().execute("DELETE FROM objects; DELETE FROM roots");
    std::int64_t count = 0;
    const auto addEntry = [&](Value entry) {
        poll();
        Statement(store.connection(), "INSERT INTO objects VALUES (?, ?)", count++, storedText(entry)).step();
    };
    Value references = flattenAll(values, addEntry, poll);
    for (const auto& [name, kind] : places) {
        Statement(store.connection(), "INSERT INTO roots VALUES (?, ?, ?)", storedText(name), kind,
                  storedText(car(std::exchange(references, cdr(references)))))
            .step();
    }
}

void loadData(Store& store, const std::function<void(const std::string&)>& complain) { Loader(store, complain).load(); }

}  // namespace reprise
