#include "history/place_names.h"

#include <unordered_set>

#include "core/base/errors.h"
#include "core/clisp/record_declaration.h"
#include "core/memory/arrays.h"
#include "core/memory/hash_array.h"
#include "core/memory/strings.h"
#include "core/memory/undoable_setting.h"
#include "core/syntax/printer.h"
#include "core/syntax/stream.h"

namespace reprise {
namespace {

/// The search for a way to a cell gives up after this many objects.
constexpr std::size_t mostObjectsSearched = 300'000;

/// A way with more turns than this is no help as a name.
constexpr int longestWay = 12;

bool isOnSymbol(const Place& place) {
    return place.kind != PlaceKind::Car && place.kind != PlaceKind::Cdr && place.kind != PlaceKind::Slot;
}

/// (CAR (CDR X)) is (CADR X), and a long run of CDRs is NTH.
Value accessor(char32_t letter, Value of) {
    const Text name = car(of).isSymbol() ? Text(nameOf(car(of))) : U"";
    if (letter == U'D' && name == U"NTH") return list(car(of), cadr(of), Value::small(caddr(of).asSmall() + 1));
    if (letter == U'D' && name == U"CDDDR") return list("NTH"_s, cadr(of), Value::small(5));
    const bool canJoin = name.size() >= 3 && name.size() < 6 && name.front() == U'C' &&
                         name.find_first_not_of(U"AD", 1) == name.size() - 1;
    return canJoin ? list(intern(Text(U"C") + letter + name.substr(1)), cadr(of))
                   : list(intern(Text(U"C") + letter + U"R"), of);
}

Value fieldName(const Datum& datum, std::size_t index) {
    const Value entry = car(dropCells(caddr(findRecord(datum.typeName())), index));
    const Value name = entry.isCons() ? car(entry) : entry;
    return isVariable(name) && name != "*"_s ? name : Value::small(index + 1);
}

std::string shown(const Change& change, Value contents) {
    if (is<Characters>(change.object) && contents.isSmall())
        return describe(makeString(Text(1, static_cast<char32_t>(contents.asSmall()))));
    const bool isAbsent = change.kind == PlaceKind::Definition ? !contents : contents == NOBIND;
    return !isAbsent ? describe(contents) : change.kind == PlaceKind::TopValue ? "no value" : "none";
}

}  // namespace

void forPlacesIn(Value object, const std::function<void(const Place&, Value)>& visit) {
    if (object.isCons()) {
        visit({PlaceKind::Car, object, NIL}, car(object));
        visit({PlaceKind::Cdr, object, NIL}, cdr(object));
    } else if (is<Array>(object) || is<Datum>(object)) {
        const Args values = static_cast<const Slots*>(object.asObject())->values();
        for (std::size_t index = 0; index < values.size(); ++index)
            visit({PlaceKind::Slot, object, Value::small(index)}, values[index]);
    } else if (const auto* table = as<HashArray>(object)) {
        for (const Value pair : elements(table->pairs())) visit({PlaceKind::Slot, object, car(pair)}, cdr(pair));
    } else if (const auto* string = as<String>(object)) {
        visit({PlaceKind::Slot, object, NIL}, string->characters());
    }
}

PlaceNames::PlaceNames(std::span<const Change> changes) {
    std::unordered_set<Value, ValueHash> wanted;
    for (const Change& change : changes) {
        if (!isOnSymbol(change.place())) wanted.insert(change.object);
    }
    std::deque<Value> pending;
    const auto reach = [&](const Place& from, Value object) {
        if (!(object.isCons() || object.isObject()) || ways_.size() > mostObjectsSearched ||
            !ways_.emplace(object, from).second)
            return;
        wanted.erase(object);
        pending.push_back(object);
    };
    for (const Symbol* symbol : wanted.empty() ? std::vector<Symbol*>() : allSymbols()) {
        const Value name = valueOf(*symbol);
        if (symbol->isPrivate || name == "IT"_s || symbol->name.starts_with(U'\\')) continue;
        reach({PlaceKind::TopValue, name, NIL}, symbol->value);
        if (symbol->definition.isCons()) reach({PlaceKind::Definition, name, NIL}, symbol->definition);
        for (const Value pair : alternateTails(symbol->properties))
            reach({PlaceKind::Property, name, car(pair)}, cadr(pair));
        reach({PlaceKind::PropertyList, name, NIL}, symbol->properties);
    }
    for (; !pending.empty() && !wanted.empty(); pending.pop_front()) forPlacesIn(pending.front(), reach);
}

Value PlaceNames::formFor(Value object) const {
    std::vector<Place> way;
    int turns = 0;
    for (Value step = object; way.empty() || !isOnSymbol(way.back()); step = way.back().object) {
        const auto found = ways_.find(step);
        if (found == ways_.end() || (found->second.kind != PlaceKind::Cdr && ++turns > longestWay))
            return constantForm(object);
        way.push_back(found->second);
    }
    Value form;
    for (auto place = way.rbegin(); place != way.rend(); ++place) form = formFor(*place, form);
    return form;
}

Value PlaceNames::formFor(const Place& place, Value object) {
    switch (place.kind) {
        case PlaceKind::Car: return accessor(U'A', object);
        case PlaceKind::Cdr: return accessor(U'D', object);
        case PlaceKind::TopValue: return place.object;
        case PlaceKind::Definition: return list("GETD"_s, quoted(place.object));
        case PlaceKind::PropertyList: return list("GETPROPLIST"_s, quoted(place.object));
        case PlaceKind::Property: return list("GETPROP"_s, quoted(place.object), constantForm(place.key));
        case PlaceKind::Slot: break;
    }
    if (is<HashArray>(place.object)) return list("GETHASH"_s, constantForm(place.key), object);
    if (is<String>(place.object)) return object;
    if (const auto* setting = as<UndoableSetting>(place.object)) {
        const bool hasOwner = place.key && place.key != Value(&terminal());
        return hasOwner ? list(setting->knownAs(), place.key) : list(setting->knownAs());
    }
    const std::int64_t index = place.key.asSmall();
    if (const auto* datum = as<Datum>(place.object))
        return list("fetch"_s, fieldName(*datum, static_cast<std::size_t>(index)), "of"_s, object);
    if (is<Characters>(place.object)) return list("NTHCHAR"_s, object, Value::small(index + 1));
    if (is<ReadTable>(place.object)) return list("GETSYNTAX"_s, place.key, object);
    return list("ELT"_s, object, Value::small(index + (is<Array>(place.object) ? as<Array>(place.object)->origin : 1)));
}

std::string PlaceNames::nameOf(const Place& place) const {
    return describeForm(formFor(place, isOnSymbol(place) ? NIL : formFor(place.object)));
}

std::vector<std::string> describeChanges(const Event& event, std::size_t most) {
    std::vector<Change> distinct;
    std::unordered_set<Place, PlaceHash> seen;
    std::size_t looked = 0;
    for (; looked < event.changes.size() && distinct.size() < most; ++looked) {
        if (seen.insert(event.changes[looked].place()).second) distinct.push_back(event.changes[looked]);
    }
    const PlaceNames names(distinct);
    std::vector<std::string> lines;
    for (const Change& change : distinct) {
        const std::string where =
            change.function == 0 ? "" : ", in " + describe(valueOf(*allSymbols()[change.function]));
        lines.push_back(fmt::format("{}: {} → {}{}", names.nameOf(change.place()),
                                    shown(change, visibleContents(change.place(), change.old)),
                                    shown(change, change.now), where));
    }
    if (looked < event.changes.size()) lines.push_back(fmt::format("... and {} more", event.changes.size() - looked));
    for (const std::string& effect : event.outsideEffects) lines.push_back("Outside memory: it " + effect);
    if (event.undoForms) lines.push_back("Saved by UNDOSAVE: " + describe(event.undoForms));
    if (event.record != Event::Record::Kept) lines.push_back("Its changes are not known: " + event.lossOfRecord());
    return lines;
}

}  // namespace reprise
