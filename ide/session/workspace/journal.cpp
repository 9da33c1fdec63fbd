#include "ide/session/workspace/journal.h"

#include "core/forms/builtin.h"
#include "core/memory/collector.h"
#include "core/memory/numbering.h"

namespace reprise {

Journal::Journal(const SystemVariables& system) : system_(system) {}

Journal::~Journal() {
    if (isListening_) listenToStores(nullptr);
    forgetNumbers();
}

void Journal::listen(const std::vector<Value>& saved) {
    for (const Value name : saved) {
        if (system_.contains(name)) savedSystemVariables_.insert(name);
    }
    isListening_ = true;
    listenToStores(this);
    beginEpoch();
}

bool Journal::isDurable(const Place& place) const {
    if (place.kind == PlaceKind::TopValue) return system_.isDurable(place.object);
    if (place.object.isSymbol()) return !symbolOf(place.object).isPrivate;
    return place.object.isCons() || canBeSaved(*place.object.asObject());
}

/// What has no number is written whole if it ever gets one.
void Journal::beforeStore(const Place& place) {
    if (place.object.isCons()) {
        if (numberOf(place.object.asCons()) != 0 && (cells_.empty() || cells_.back() != place.object))
            cells_.push_back(place.object);
    } else if (place.kind == PlaceKind::Slot) {
        if (place.object.asObject()->number != 0) slots_.push_back(place);
    } else if (isDurable(place)) {
        const bool isProperty = place.kind == PlaceKind::Property || place.kind == PlaceKind::PropertyList;
        symbolPlaces_.insert({isProperty ? PlaceKind::PropertyList : place.kind, place.object, NIL});
        if (isProperty && afterPropertyStore) afterPropertyStore(place.object, place.key);
    }
}

void Journal::markRoots(Marker& marker) {
    marker.mark(cells_);
    for (const Place& place : slots_) marker.mark(std::array{place.object, place.key});
}

void Journal::addStores(Encoder& entry) {
    for (const Value cell : std::exchange(cells_, {})) entry.addCell(cell.asCons());
    for (const Place& place : std::exchange(slots_, {}))
        entry.addSlot(*place.object.asObject()->asMutable(), place.key);
    for (const Place& place : std::exchange(symbolPlaces_, {})) {
        if (place.kind == PlaceKind::TopValue && system_.contains(place.object))
            savedSystemVariables_.insert(place.object);
        entry.addSymbolPlace(place.kind, place.object);
    }
    // The first value of a system variable has no number, so a store into it has gone unheard.
    entry.addUnwritten();
    for (const Value name : system_.changed()) {
        if (savedSystemVariables_.insert(name).second) entry.addSymbolPlace(PlaceKind::TopValue, name);
    }
    beginEpoch();
}

void Journal::addSymbol(Encoder& entry, Value name) {
    const Symbol& symbol = symbolOf(name);
    if (symbol.isPrivate) return;
    const bool isSystem = system_.contains(name);
    if (isSystem ? savedSystemVariables_.contains(name) : symbol.value != NOBIND && topValue(name) != NOBIND)
        entry.addSymbolPlace(PlaceKind::TopValue, name);
    const bool isBuiltIn = symbol.builtin != nullptr && symbol.builtin->isDefinition();
    if (symbol.definition != (isBuiltIn ? Value(symbol.builtin) : NIL))
        entry.addSymbolPlace(PlaceKind::Definition, name);
    if (symbol.properties) entry.addSymbolPlace(PlaceKind::PropertyList, name);
}

/// Returns whether it has come to the end.
bool Journal::advance(Sweep& sweep, Encoder& entry, std::size_t bytes) {
    std::vector<Page*> pages;
    std::ranges::copy_if(heap().pages, std::back_inserter(pages), [&](const Page* page) {
        return page->numbers && reinterpret_cast<std::uintptr_t>(page) + Page::bytes > sweep.address;
    });
    std::ranges::sort(pages);
    for (Page* page : pages) {
        const auto start = reinterpret_cast<std::uintptr_t>(page);
        std::size_t index = sweep.address > start ? (sweep.address - start) / sizeof(Cons) : 0;
        for (; (index = page->numbers->isGiven.find(index, Bit::Set)) < Page::cells; ++index) {
            sweep.address = start + index * sizeof(Cons);
            if (entry.size() >= bytes) return false;
            entry.addCell(page->cell(index));
        }
    }
    sweep.address = UINTPTR_MAX;
    for (sweep.objectsLeft = std::min(sweep.objectsLeft, heap().objects.size()); sweep.objectsLeft > 0;
         --sweep.objectsLeft) {
        if (entry.size() >= bytes) return false;
        if (const Object& object = *heap().objects[sweep.objectsLeft - 1]; object.number != 0) entry.addObject(object);
    }
    for (; sweep.symbols < allSymbols().size(); ++sweep.symbols) {
        if (entry.size() >= bytes) return false;
        addSymbol(entry, valueOf(*allSymbols()[sweep.symbols]));
    }
    return true;
}

void Journal::beginSweep() { sweep_ = Sweep{.objectsLeft = heap().objects.size()}; }

void Journal::continueSweep(Encoder& entry, std::size_t bytes) {
    if (advance(*sweep_, entry, bytes)) sweep_.reset();
}

void Journal::addWhole(Encoder& entry) {
    for (const Value name : system_.changed()) savedSystemVariables_.insert(name);
    Sweep whole{.objectsLeft = heap().objects.size()};
    advance(whole, entry, SIZE_MAX);
}

void Journal::renumber() {
    forgetNumbers();
    numbering = {};
    cells_.clear();
    slots_.clear();
}

}  // namespace reprise
