// The contents reported for a property are NIL if it was absent, and otherwise (value pair . earlier):
// `pair` is the very cell that held its name, and `earlier` lists the pairs that stood before it when
// the epoch first changed the list, nearest first. That is enough to link it back where it was.
#include "core/memory/properties.h"

#include <unordered_map>

#include "core/memory/barrier.h"
#include "core/memory/collector.h"
#include "core/memory/lists.h"
#include "core/memory/reads.h"
#include "core/memory/watchers.h"

namespace reprise {
namespace {

/// For each list changed in this epoch, its pairs as they first stood, last first.
class OriginalOrders : RootSource {
public:
    Value of(Value name) {
        if (epoch_ != currentEpoch && !orders_.empty()) orders_ = {};
        epoch_ = currentEpoch;
        const auto [entry, isNew] = orders_.try_emplace(name);
        if (isNew) {
            for (const Value pair : alternateTails(symbolOf(name).properties)) {
                entry->second = cons(pair, entry->second);
            }
        }
        return entry->second;
    }

private:
    void markRoots(Marker& marker) override {
        for (const auto& [name, order] : orders_) marker.mark(order);
    }

    Epoch epoch_ = 0;
    std::unordered_map<Value, Value, ValueHash> orders_;
};

/// Once an epoch has replaced a whole list, keys no longer say which cells are meant, and changes to
/// that list are reported cell by cell.
bool isReportedByCell(Value name) { return wasReported({PlaceKind::PropertyList, name, NIL}); }

/// `half` is part of a cell of the list, or else the symbol's pointer to the list.
void store(Value name, Value& half, Value contents) {
    if (&half != &symbolOf(name).properties) {
        const Value cell = Page::of(&half).cell(Page::cellIndex(&half));
        noteUnreportedStore({PlaceKind::Car, cell, NIL});
        if (isReportedByCell(name)) {
            beforeGuardedStore(cell, &half == &cell.asCons()->car ? PlaceKind::Car : PlaceKind::Cdr);
        } else if (&half == &cell.asCons()->car) {
            alertCellWatchers(cell);
        }
    }
    half = contents;
}

void beforeChange(Value name, Value property) {
    static OriginalOrders orders;
    const Place place{PlaceKind::Property, name, property};
    if (isReportedByCell(name)) noteUnreportedStore(place);
    if (!isReportedByCell(name) && isFirstWrite(place)) {
        const Value order = orders.of(name);
        const Value pair = propertyTail(name, property);
        reportWrite(place, pair ? listStar(cadr(pair), pair, cdr(memb(pair, order))) : NIL);
    }
    alertPlaceWatchers(place);
    alertPlaceWatchers({PlaceKind::PropertyList, name, NIL});
    if (property.isSymbol() && symbolOf(property).steersCompiler) alertNameWatchers(name);
}

/// The link that leads to the property's pair, or else the one that ends the well-formed pairs.
Value& linkTo(Value name, Value property) {
    Value* link = &symbolOf(name).properties;
    for (const Value pair : alternateTails(*link)) {
        if (car(pair) == property || !cdr(pair).isCons()) break;
        link = &cdr(pair).asCons()->cdr;
    }
    return *link;
}

bool isPairOf(Value link, Value property) { return cdr(link).isCons() && car(link) == property; }

void unlink(Value name, Value property) {
    Value& link = linkTo(name, property);
    if (isPairOf(link, property)) store(name, link, cddr(link));
}

Value& linkAfterNearest(Value name, Value earlierPairs) {
    for (const Value earlier : elements(earlierPairs)) {
        for (const Value pair : alternateTails(symbolOf(name).properties)) {
            if (pair == earlier && cdr(pair).isCons()) return cdr(pair).asCons()->cdr;
        }
    }
    return symbolOf(name).properties;
}

}  // namespace

Value propertyTail(Value name, Value property) {
    if (!name.isSymbol()) return NIL;
    noteRead({PlaceKind::Property, name, property});
    const Value link = linkTo(name, property);
    return isPairOf(link, property) ? link : NIL;
}

Value propertyListOf(Value name) {
    noteRead({PlaceKind::PropertyList, name, NIL});
    return symbolOf(name).properties;
}

Value symbolsWithProperty(Value property) {
    ListBuilder names;
    for (const Symbol* symbol : allSymbols()) {
        if (symbol->properties && getProperty(valueOf(*symbol), property)) names.add(valueOf(*symbol));
    }
    return names.list();
}

void putProperty(Value name, Value property, Value value) {
    beforeChange(name, property);
    Value& link = linkTo(name, property);
    if (isPairOf(link, property)) {
        store(name, cdr(link).asCons()->car, value);
    } else {
        store(name, link, listStar(property, value, link));
    }
}

bool removeProperty(Value name, Value property) {
    if (!propertyTail(name, property)) return false;
    beforeChange(name, property);
    unlink(name, property);
    if (propertyTail(name, property)) {
        // A key names one pair only, so further pairs of that name are dropped by changing the whole list.
        ListBuilder others;
        for (const Value pair : alternateTails(symbolOf(name).properties)) {
            if (car(pair) != property) others.add(car(pair)).add(cadr(pair));
        }
        setPropertyList(name, others.list());
    }
    return true;
}

void setPropertyList(Value name, Value properties) {
    const Place place{PlaceKind::PropertyList, name, NIL};
    if (isFirstWrite(place)) reportWrite(place, symbolOf(name).properties);
    symbolOf(name).properties = properties;
    alertPlaceWatchers(place);
    // The key T stands for the list as the home of single properties, whose neighbours do not concern them.
    alertPlaceWatchers({PlaceKind::PropertyList, name, T});
    alertNameWatchers(name);
}

void restoreProperty(Value name, Value property, Value contents) {
    beforeChange(name, property);
    const Value pair = cadr(contents);
    if (!contents || !cdr(pair).isCons()) {
        unlink(name, property);
        if (contents) putProperty(name, property, car(contents));
        return;
    }
    if (propertyTail(name, property) != pair) {
        unlink(name, property);
        Value& link = linkAfterNearest(name, cddr(contents));
        store(name, cdr(pair).asCons()->cdr, link);
        store(name, link, pair);
    }
    store(name, cdr(pair).asCons()->car, car(contents));
}

Value reportedPropertyValue(Value contents) { return contents ? car(contents) : NOBIND; }

}  // namespace reprise
