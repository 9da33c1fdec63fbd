#include "ide/session/workspace/saved_definitions.h"

#include <ctime>

#include "core/base/errors.h"
#include "core/forms/builtin.h"
#include "core/library/dates.h"
#include "core/memory/fingerprint.h"
#include "core/memory/lists.h"
#include "core/memory/properties.h"
#include "ide/session/workspace/stored_text.h"

namespace reprise {
namespace {

using sqlite::Statement;

/// Declaring a record again could run its INIT forms, so what the declaration left behind is kept instead.
Value definingProperties() {
    return list("MACRO"_s, "DMACRO"_s, "BYTEMACRO"_s, "RECORD"_s, "RECORDS"_s, "DATATYPE"_s, "I.S.OPR"_s, "ADVICE"_s,
                "ALIASES"_s, "ALIAS"_s);
}

Value currentDefinition(Value name, Value kind) {
    return kind == "FNS"_s ? definitionOf(name) : getProperty(name, kind);
}

Value originalDefinition(Value name, Value kind) {
    const Builtin* builtin = symbolOf(name).builtin;
    return kind == "FNS"_s && builtin != nullptr && builtin->isDefinition() ? Value(builtin) : NIL;
}

std::int64_t fingerprintOfDefinition(Value definition) {
    return fingerprintOf(is<Builtin>(definition) ? cons(definition, as<Builtin>(definition)->name) : definition);
}

}  // namespace

Value SavedDefinitions::kindFor(Value name, Value type) {
    if (!type || type == "FNS"_s || type == "ADVICE"_s) return type ? type : "FNS"_s;
    if (type == "MACROS"_s) return getProperty(name, "DMACRO"_s) ? "DMACRO"_s : "MACRO"_s;
    if (type != "RECORDS"_s) failExpected(type, "FNS, MACROS, RECORDS or ADVICE");
    return "RECORD"_s;
}

void SavedDefinitions::install(Value name, Value kind, Value definition) {
    if (kind == "FNS"_s) return setDefinition(requireVariable(name), definition);
    definition ? putProperty(name, kind, definition) : void(removeProperty(name, kind));
}

void SavedDefinitions::load(Prevailing side, const std::function<void(const std::string&)>& complain) {
    Statement rows(store_.connection(), "SELECT name, kind, text, max(id) FROM versions GROUP BY name, kind");
    while (rows.step()) {
        try {
            const Value name = requireSymbol(storedValue(rows.text(0)));
            const Value kind = requireSymbol(storedValue(rows.text(1)));
            const Value definition =
                rows.text(2).empty() ? originalDefinition(name, kind) : structureStoredAs(rows.text(2));
            const std::int64_t fingerprint = fingerprintOfDefinition(definition);
            saved_[{symbolOf(name).index, symbolOf(kind).index}] = fingerprint;
            // A property that came back with the data keeps its place and what it shares.
            if (side == Prevailing::File && fingerprint != fingerprintOfDefinition(currentDefinition(name, kind)))
                install(name, kind, definition);
        } catch (const LispError& error) {
            complain(fmt::format("The latest version of {} cannot be read: {} VERSIONS lists the others.", rows.text(0),
                                 error.message()));
        }
    }
    changedFunctions_.clear();
    for (const Symbol* symbol : allSymbols()) {
        if (side == Prevailing::Memory && !symbol->isPrivate) changedFunctions_.insert(valueOf(*symbol));
    }
    watchChangedDefinitions();
}

void SavedDefinitions::saveIfChanged(Value name, Value kind, int event) {
    const Key key{symbolOf(name).index, symbolOf(kind).index};
    const Value definition = currentDefinition(name, kind);
    const std::int64_t fingerprint = fingerprintOfDefinition(definition);
    const auto saved = saved_.find(key);
    const bool isOriginal = definition == originalDefinition(name, kind);
    if ((saved == saved_.end() ? isOriginal : saved->second == fingerprint) ||
        !uncommitted_.try_emplace(key, fingerprint).second)
        return;
    Statement(store_.connection(), "INSERT INTO versions (name, kind, text, event, time) VALUES (?, ?, ?, ?, ?)",
              storedText(name), storedText(kind), isOriginal ? "" : storedStructure(definition), std::int64_t{event},
              std::int64_t{std::time(nullptr)})
        .step();
}

void SavedDefinitions::save(int event) {
    uncommitted_.clear();
    watchChangedDefinitions();
    for (const Value name : changedFunctions_) saveIfChanged(name, "FNS"_s, event);
    // Nothing signals a store into a property's value, so these are all looked at.
    const Value properties = definingProperties();
    for (const Symbol* symbol : allSymbols()) {
        for (const Value property : elements(symbol->properties ? properties : NIL)) {
            if (getProperty(valueOf(*symbol), property)) saveIfChanged(valueOf(*symbol), property, event);
        }
    }
    for (const auto& [key, fingerprint] : saved_) {
        const Value name = valueOf(*allSymbols()[key.first]);
        const Value kind = valueOf(*allSymbols()[key.second]);
        if (kind != "FNS"_s && !getProperty(name, kind)) saveIfChanged(name, kind, event);
    }
}

void SavedDefinitions::markSaved() {
    for (const auto& [key, fingerprint] : uncommitted_) saved_[key] = fingerprint;
    changedFunctions_.clear();
}

std::vector<Version> SavedDefinitions::versionsOf(Value name, Value kind) {
    Statement rows(store_.connection(),
                   "SELECT event, time, events.text FROM versions LEFT JOIN events ON number = event WHERE name = ? "
                   "AND kind = ? ORDER BY id",
                   storedText(name), storedText(kind));
    std::vector<Version> versions;
    while (rows.step())
        versions.push_back({static_cast<int>(rows.integer(0)), dateText(rows.integer(1), NIL), rows.text(2)});
    return versions;
}

Value SavedDefinitions::version(Value name, Value kind, std::int64_t number) {
    const std::int64_t count = std::ssize(versionsOf(name, kind));
    if (number == 0 || number > count || number < -count) {
        fail(ErrorKind::IllegalArgument, name, "{} has no version {}; it has {}", describe(name), number, count);
    }
    Statement rows(store_.connection(),
                   "SELECT text FROM versions WHERE name = ? AND kind = ? ORDER BY id LIMIT 1 OFFSET ?",
                   storedText(name), storedText(kind), number < 0 ? count + number : number - 1);
    return rows.step() && !rows.text(0).empty() ? structureStoredAs(rows.text(0)) : originalDefinition(name, kind);
}

}  // namespace reprise
