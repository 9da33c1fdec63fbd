#pragma once

#include <utility>
#include <vector>

#include "core/memory/object.h"

// Allocation never collects: it asks for a collection, which happens at the machine's next poll.
// Cells are handed out from runs of free ones, found in the bitmap that the last collection left.
namespace reprise {

struct Page;

struct FreeRun {
    Cons* next = nullptr;
    Cons* end = nullptr;
};
extern FreeRun freeRun;

void takeNextFreeRun();

inline Value cons(Value head, Value tail) {
    if (freeRun.next == freeRun.end) [[unlikely]]
        takeNextFreeRun();
    Cons* cell = freeRun.next++;
    cell->car = head;
    cell->cdr = tail;
    return cell;
}

void adopt(Object* object, std::size_t ownBytes);

template <class Class, class... Arguments>
Class* make(Arguments&&... arguments) {
    auto* object = new Class(std::forward<Arguments>(arguments)...);
    adopt(object, sizeof(Class));
    return object;
}

/// For a large block that is about to be filled: touching it a small page at a time would be most of the cost.
void preferHugePages(void* start, std::size_t bytes);

/// Counts memory that an object has taken since it was made. Fails when the heap is far past its limit.
void countAllocation(std::size_t bytes);

[[noreturn]] void failHeapFull();

struct Heap {
    std::vector<Page*> pages;  ///< Sorted by address whenever a collection looks at them.
    std::vector<Object*> objects;
    std::vector<Page*> touchedPages;
    std::size_t limitBytes = 0;
    std::size_t liveBytes = 0;
    std::size_t bytesSinceCollection = 0;
    std::size_t cellsHandedOut = 0;
    std::int64_t collectingMicroseconds = 0;
    bool stress = false;  ///< Collect at every poll, to find values that C++ code holds unrooted.
};
Heap& heap();

std::size_t cellsMade();

/// Gives back the unused end of the current run.
void returnFreeRun();

/// Allocates from the first page again.
void rewindAllocation();

/// After a collection: rewinds, and frees pages that will not be needed.
void restartAllocation();

/// Notes that some of the page's `unreported` bits are clear, to be set again in the next epoch.
void touch(Page& page);

}  // namespace reprise
