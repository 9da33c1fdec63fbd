#include "core/editor/structure_changes.h"

#include "core/base/native_stack.h"
#include "core/memory/barrier.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

void storeChangedHalves(Value cell, Value head, Value tail) {
    if (car(cell) != head) setCar(cell, head);
    if (cdr(cell) != tail) setCdr(cell, tail);
}

/// The parts of the old structure that have lost their place, and may turn up elsewhere in the new.
class Spares {
public:
    void add(Value part) {
        if (part.isSymbol() || part.isSmall()) return;
        beforeDescending();
        parts_.push_back(part);
        for (const Value element : elements(part)) add(element);
    }

    Value reusedIn(Value wanted) {
        const auto spare =
            std::find_if(parts_.begin(), parts_.end(), [&](Value part) { return part && readsAlike(part, wanted); });
        if (spare != parts_.end()) {
            // A part's own parts follow it, and go with it.
            Spares own;
            own.add(*spare);
            const Value found = *spare;
            const auto end = spare + std::ssize(own.parts_);
            if (std::find(spare, end, NIL) == end) {
                std::fill(spare, end, NIL);
                return found;
            }
        }
        for (const Value cell : tails(wanted)) cell.asCons()->car = reusedIn(car(cell));
        return wanted;
    }

private:
    Values parts_;
};

Values cellsOf(Value list) {
    Values cells;
    for (const Value cell : tails(list)) cells.push_back(cell);
    return cells;
}

bool isEditOf(Value old, Value wanted) {
    return old.isCons() && wanted.isCons() &&
           (car(old) == car(wanted) || (car(old).isCons() && car(wanted).isCons()) ||
            (cdr(old) && readsAlike(cdr(old), cdr(wanted))));
}

}  // namespace

void StructureChanges::store(Value cell, Value head, Value tail) {
    log_.push_back({cell, car(cell), cdr(cell)});
    storeChangedHalves(cell, head, tail);
}

void StructureChanges::replace(Value cell, Value items) { store(cell, car(items), append(cdr(items), cdr(cell))); }

void StructureChanges::insertBefore(Value cell, Value items) {
    if (items) replace(cell, append(items, list(car(cell))));
}

void StructureChanges::insertAfter(Value cell, Value items) { store(cell, car(cell), append(items, cdr(cell))); }

bool StructureChanges::remove(Value list, Value cell) {
    if (const Value before = cellBefore(list, cell)) {
        store(before, car(before), cdr(cell));
    } else if (cdr(cell).isCons()) {
        store(cell, cadr(cell), cddr(cell));
    } else {
        return false;
    }
    return true;
}

void StructureChanges::group(Value first, Value last) {
    const Value after = cdr(last);
    if (last != first) store(last, car(last), NIL);
    store(first, cons(car(first), last != first ? cdr(first) : NIL), after);
}

void StructureChanges::ungroup(Value cell) { replace(cell, car(cell)); }

void StructureChanges::closeAfter(Value cell, Value last) {
    insertAfter(cell, cdr(last));
    store(last, car(last), NIL);
}

void StructureChanges::closeBeyond(Value cell, Value last) {
    if (last == cell) return;
    const Value taken = cdr(cell);
    const Value end = lastCell(car(cell));
    store(cell, end ? car(cell) : taken, cdr(last));
    store(last, car(last), NIL);
    if (end) store(end, car(end), taken);
}

void StructureChanges::revertTo(std::size_t mark) {
    for (; log_.size() > mark; log_.pop_back())
        storeChangedHalves(log_.back().cell, log_.back().head, log_.back().tail);
}

/// By their text, so that an array or a stream inside a definition is not replaced by its printed name.
bool readsAlike(Value left, Value right) {
    beforeDescending();
    for (; left != right && left.isCons() && right.isCons(); left = cdr(left), right = cdr(right)) {
        if (!readsAlike(car(left), car(right))) return false;
    }
    if (left == right || left.isCons() || right.isCons()) return left == right;
    return (left.isObject() || left.isFloat()) && readableText(left) == readableText(right);
}

void mergeInto(Value old, Value wanted) {
    beforeDescending();
    const Values olds = cellsOf(old);
    const Values news = cellsOf(wanted);
    const std::size_t shorter = std::min(olds.size(), news.size());
    // The first cell must stay first, so it never counts as part of the common end.
    std::size_t common = 0;
    while (common + 1 < shorter && readsAlike(car(olds[olds.size() - 1 - common]), car(news[news.size() - 1 - common])))
        ++common;
    const std::size_t paired = shorter - common;
    Spares spares;
    for (std::size_t index = 0; index + common < olds.size(); ++index) {
        const Value element = car(olds[index]);
        if (index >= paired || !(readsAlike(element, car(news[index])) || isEditOf(element, car(news[index]))))
            spares.add(element);
    }
    for (std::size_t index = 0; index < paired; ++index) {
        const Value element = car(olds[index]);
        if (readsAlike(element, car(news[index]))) continue;
        isEditOf(element, car(news[index])) ? mergeInto(element, car(news[index]))
                                            : setCar(olds[index], spares.reusedIn(car(news[index])));
    }
    ListBuilder added;
    for (std::size_t index = paired; index + common < news.size(); ++index)
        added.add(spares.reusedIn(car(news[index])));
    const Value end = readsAlike(cdr(olds.back()), cdr(news.back())) ? cdr(olds.back()) : cdr(news.back());
    const Value lastPaired = olds[paired - 1];
    storeChangedHalves(lastPaired, car(lastPaired), added.endWith(common > 0 ? olds[olds.size() - common] : end));
    if (common > 0) storeChangedHalves(olds.back(), car(olds.back()), end);
}

}  // namespace reprise
