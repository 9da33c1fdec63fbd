#include "core/files/kept_forms.h"

#include "core/files/clashes.h"
#include "core/files/file_contents.h"
#include "core/files/parsed_file.h"
#include "core/memory/properties.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

using Places = std::unordered_set<Place, PlaceHash>;

/// Only addresses are compared, so nothing here needs to be kept alive.
std::vector<Place> storesByHand;

Value keptForms(Value file) { return file.isSymbol() ? getProperty(file, "FILEFORMS"_s) : NIL; }

/// Knowing of the form is no change, and must outlast an UNDO that follows a save.
Value keepForm(Value file, Value print, Value form) {
    if (const Value entry = assoc(print, keptForms(file))) return entry;
    const Unobserved unobserved;
    putProperty(file, "FILEFORMS"_s, cons(cons(print, form), keptForms(file)));
    return car(keptForms(file));
}

Place placeOfKey(Value key) {
    return car(key) == "VARS"_s ? Place{PlaceKind::TopValue, cadr(key), NIL}
                                : Place{PlaceKind::Property, car(cadr(key)), cadr(cadr(key))};
}

bool holdsStoredCell(Value value, const Places& stores) {
    std::unordered_set<Value, ValueHash> seen;
    for (std::vector<Value> pending{value}; !pending.empty();) {
        const Value cell = pending.back();
        pending.pop_back();
        if (!cell.isCons() || !seen.insert(cell).second) continue;
        if (stores.contains({PlaceKind::Car, cell, NIL}) || stores.contains({PlaceKind::Cdr, cell, NIL})) return true;
        pending.insert(pending.end(), {car(cell), cdr(cell)});
    }
    return false;
}

/// Visits the values that files have given and that are the ones in memory.
template <class Visit>
void forGivenValues(Visit visit) {
    for (const Value file : elements(loadedFiles())) {
        for (const Agreement& agreement : FileState(file).all()) {
            if (agreement.givenBy && agreement.inMemory && !shadowedForm(file, agreement.key)) visit(file, agreement);
        }
    }
}

Value formOnDisk(Value file, Value print) {
    const ParsedFile parsed(pathOfFile(file), FileState(file).bytes().value_or(""));
    const auto found =
        std::ranges::find(parsed.pieces(), print, [](const Piece& piece) { return printOf(piece.form); });
    return found != parsed.pieces().end() ? found->form : NIL;
}

void adopt(Value file, const Agreement& agreement) {
    const Value key = agreement.key;
    const Value value = visibleContents(placeOfKey(key));
    const Value entry = assoc(agreement.onDisk, keptForms(file));
    const Value old = entry ? cdr(entry) : formOnDisk(file, agreement.onDisk);
    if (value == NOBIND || !old) return;
    // What cannot be copied cannot be saved either, as MAKEFILE will say.
    const Value kept = isVast(value) ? value : copyTree(value);
    const Value wanted = car(key) == "VARS"_s ? list("RPAQQ"_s, cadr(key), kept)
                                              : list("PUTPROPS"_s, car(cadr(key)), cadr(cadr(key)), kept);
    changeKeptForm(file, agreement.onDisk, old, inStyleOf(old, wanted));
}

}  // namespace

Value topLevelFormsMentioning(Value file, Value name) {
    const auto bytes = isPlainFile(file) ? FileState(file).bytes() : std::nullopt;
    if (!bytes) return NIL;
    const ParsedFile parsed(pathOfFile(file), *bytes);
    for (const Piece& piece : parsed.pieces()) {
        const bool definesCode = piece.isDefinition() && givingOf(piece.form) == Giving::None;
        if (!definesCode && occursIn(name, piece.form)) keepForm(file, printOf(piece.form), piece.form);
    }
    ListBuilder forms;
    for (const Value entry : elements(keptForms(file))) {
        if (!isVast(cdr(entry)) && occursIn(name, cdr(entry))) forms.add(cdr(entry));
    }
    return forms.list();
}

Value currentFormOf(Value file, Value form) {
    const Value entry = keptForms(file) ? assoc(printOf(form), keptForms(file)) : NIL;
    return entry && car(entry) != printOf(cdr(entry)) ? cdr(entry) : form;
}

void changeKeptForm(Value file, Value print, Value original, Value form) {
    setCdr(keepForm(file, print, original), form);
}

Value printsOfChangedForms(Value file) {
    ListBuilder prints;
    for (const Value entry : elements(keptForms(file))) {
        if (car(entry) != printOf(cdr(entry))) prints.add(car(entry));
    }
    return prints.list();
}

void noteFormWritten(Value file, const RootedVector<std::pair<Value, Value>>& printsAndWritten) {
    for (const Value entry : elements(keptForms(file))) {
        const auto found = std::ranges::find(printsAndWritten, car(entry), &std::pair<Value, Value>::first);
        const Value written = found != printsAndWritten.end() ? found->second : NIL;
        if (written && printOf(written) != printOf(cdr(entry))) setCdr(entry, copyTree(written));
        setCar(entry, printOf(cdr(entry)));
    }
}

void noteStoreByHand(const Place& place) {
    if (place.kind != PlaceKind::Definition && place.kind != PlaceKind::Slot && symbolOf("FILELST"_s).value)
        storesByHand.push_back(place);
}

void forgetStoresByHand() { storesByHand = {}; }

void settleStoresByHand() {
    if (storesByHand.empty()) return;
    const Places stores(storesByHand.begin(), storesByHand.end());
    const bool hasCells = std::ranges::any_of(storesByHand, [](const Place& place) { return place.object.isCons(); });
    forgetStoresByHand();
    forGivenValues([&](Value file, const Agreement& agreement) {
        const Place place = placeOfKey(agreement.key);
        if (agreement.isDumped() &&
            (stores.contains(place) || (hasCells && holdsStoredCell(visibleContents(place), stores))))
            adopt(file, agreement);
    });
    forgetStoresByHand();
    // So that a later store into one of those places is reported again.
    beginEpoch();
}

void adoptValue(Value key) {
    forGivenValues([&](Value file, const Agreement& agreement) {
        if (equal(agreement.key, key)) adopt(file, agreement);
    });
}

void adoptEditedValues(Value name, const std::function<void()>& edit) {
    RootedVector<std::pair<Value, Value>> before;
    forGivenValues([&](Value /*file*/, const Agreement& agreement) {
        const Place place = placeOfKey(agreement.key);
        if (place.object == name) before.emplace_back(agreement.key, printOf(visibleContents(place)));
    });
    edit();
    for (const auto& [key, print] : before) {
        if (printOf(visibleContents(placeOfKey(key))) != print) adoptValue(key);
    }
}

}  // namespace reprise
