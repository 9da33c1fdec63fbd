#include "core/memory/heap.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>

#include "core/eval/attention.h"
#include "core/eval/errors.h"
#include "core/limits.h"
#include "core/memory/page.h"

namespace reprise {

FreeRun freeRun;

namespace {

/// Small enough to stay in the processor's cache, large enough to make marking the symbols rare.
constexpr std::size_t leastBytesBetweenCollections = std::size_t{4} << 20;

std::size_t nextPage = 0;
std::size_t nextCell = firstCellOfPage;

std::size_t bytesBetweenCollections() {
    const Heap& state = heap();
    const std::size_t room = state.limitBytes - std::min(state.limitBytes, state.liveBytes);
    return std::max(leastBytesBetweenCollections, std::min(state.liveBytes, room + state.limitBytes / 8));
}

Page* newPage() {
    void* memory = std::aligned_alloc(Page::bytes, Page::bytes);
    if (memory == nullptr) throw std::bad_alloc();
    return new (memory) Page;
}

void freePage(Page* page) {
    std::erase(heap().touchedPages, page);
    page->~Page();
    std::free(page);
}

}  // namespace

Heap& heap() {
    static Heap* const state = [] {
        auto* fresh = new Heap;  // Never freed: exit need not visit every object.
        fresh->limitBytes = limits::defaultHeapBytes;
        return fresh;
    }();
    return *state;
}

void preferHugePages(void* start, std::size_t bytes) {
    constexpr std::size_t hugePage = std::size_t{2} << 20;
    if (std::align(hugePage, hugePage, start, bytes) != nullptr)
        madvise(start, bytes / hugePage * hugePage, MADV_HUGEPAGE);
}

void countAllocation(std::size_t bytes) {
    Heap& state = heap();
    state.bytesSinceCollection += bytes;
    if (state.bytesSinceCollection < bytesBetweenCollections()) return;
    askAttention(Attention::Collect);
    // One built-in can allocate without end and never reach a poll. The count starts again, so that
    // there is room to report the error.
    if (state.bytesSinceCollection > state.limitBytes + state.limitBytes / 4) {
        state.bytesSinceCollection = 0;
        failHeapFull();
    }
}

void takeNextFreeRun() {
    Heap& state = heap();
    for (;; ++nextPage, nextCell = firstCellOfPage) {
        if (nextPage == state.pages.size()) state.pages.push_back(newPage());
        Page& page = *state.pages[nextPage];
        const std::size_t begin = page.used.find(nextCell, false);
        if (begin == Page::cells) continue;
        const std::size_t end = page.used.find(begin, true);
        countAllocation((end - begin) * sizeof(Cons));
        page.used.assign(begin, end, true);
        page.unreported.assign(2 * begin, 2 * end, false);
        touch(page);
        state.cellsHandedOut += end - begin;
        nextCell = end;
        freeRun = {page.cell(begin), page.cell(end)};
        return;
    }
}

void returnFreeRun() {
    if (freeRun.next != freeRun.end) {
        const auto count = static_cast<std::size_t>(freeRun.end - freeRun.next);
        nextCell = Page::cellIndex(freeRun.next);
        Page::of(freeRun.next).used.assign(nextCell, nextCell + count, false);
        Heap& state = heap();
        state.cellsHandedOut -= count;
        state.bytesSinceCollection -= std::min(state.bytesSinceCollection, count * sizeof(Cons));
    }
    freeRun = {};
}

void restartAllocation() {
    Heap& state = heap();
    std::size_t spare = bytesBetweenCollections() / Page::bytes + 2;
    std::erase_if(state.pages, [&](Page* page) {
        if (page->used.find(0, true) != Page::cells) return false;
        if (spare > 0) {
            --spare;
            return false;
        }
        freePage(page);
        return true;
    });
    state.bytesSinceCollection = 0;
    nextPage = 0;
    nextCell = firstCellOfPage;
}

void adopt(Object* object, std::size_t ownBytes) {
    object->ownBytes = static_cast<std::uint32_t>(ownBytes);
    heap().objects.push_back(object);
    countAllocation(ownBytes + object->ownedBytes());
}

std::size_t cellsMade() { return heap().cellsHandedOut - static_cast<std::size_t>(freeRun.end - freeRun.next); }

void touch(Page& page) {
    if (!std::exchange(page.touchedThisEpoch, true)) heap().touchedPages.push_back(&page);
}

}  // namespace reprise
