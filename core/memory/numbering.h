#pragma once

#include "core/memory/heap.h"
#include "core/memory/page.h"

// A workspace knows cells and objects by numbers, which outlast the process. Each of the two kinds counts from 1. A
// number keeps nothing alive, and goes with its cell or object.
namespace reprise {

/// For a list or a float.
inline Cons* cellOf(Value value) { return reinterpret_cast<Cons*>(value.bits() & ~Value::tagMask); }

/// 0 if it has none.
inline std::uint32_t numberOf(const Cons* cell) {
    const Page::Numbers* numbers = Page::of(cell).numbers.get();
    return numbers != nullptr && numbers->isGiven.test(Page::cellIndex(cell)) ? numbers->ofCell[Page::cellIndex(cell)]
                                                                              : 0;
}

inline void setNumber(const Cons* cell, std::uint32_t number) {
    Page& page = Page::of(cell);
    if (!page.numbers) page.numbers = std::make_unique<Page::Numbers>();
    page.numbers->isGiven.set(Page::cellIndex(cell));
    page.numbers->ofCell[Page::cellIndex(cell)] = number;
}

inline void forgetNumbers() {
    for (Page* page : heap().pages) page->numbers.reset();
    for (const Object* object : heap().objects) object->number = 0;
}

}  // namespace reprise
