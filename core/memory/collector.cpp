// Mark and sweep. Cells are never swept one by one: the marks simply become the page's `used` bits.
// Invariant: every `used` cell holds valid values, so a stale word on the C++ stack that happens to
// point at one can be followed safely.
#include "core/memory/collector.h"

#include <algorithm>
#include <cassert>
#include <chrono>

#include "core/base/attention.h"
#include "core/base/native_stack.h"
#include "core/memory/heap.h"
#include "core/memory/machine_hooks.h"
#include "core/memory/page.h"
#include "core/memory/roots.h"
#include "core/memory/watchers.h"

namespace reprise {

namespace {

/// A few milliseconds' work. A small heap is always collected to the end.
constexpr std::size_t cellsBetweenLooks = 1 << 20;

struct MarkingInterrupted {};

std::uintptr_t distance(Value one, Value other) {
    return std::max(one.bits(), other.bits()) - std::min(one.bits(), other.bits());
}

}  // namespace

Marker::Marker() {
    // Only the part that is used costs memory, and a ladder of shared cells uses much of it.
    pending_.reserve(std::min<std::size_t>(heap().pages.size() * Page::cells / 2, std::size_t{1} << 26));
    if (pending_.capacity() > cellsBetweenLooks) preferHugePages(pending_.data(), pending_.capacity() * sizeof(Value));
}

/// Returns whether the value was unmarked and has parts to follow.
inline bool Marker::markOne(Value value) {
    if (value.isCons() || value.isFloat()) {
        const auto* cell = reinterpret_cast<const void*>(value.bits());
        Page& page = Page::of(cell);
        const std::size_t index = Page::cellIndex(cell);
        assert(page.used.test(index));
        if (page.marked.test(index)) return false;
        page.marked.set(index);
        bytes_ += sizeof(Cons);
        return value.isCons();
    }
    return value.isObject() && markObject(*value.asObject());
}

bool Marker::markObject(const Object& object) {
    if (std::exchange(object.marked, true)) return false;
    bytes_ += object.ownBytes + object.ownedBytes();
    return true;
}

/// Kurokawa's rule: a cell costs a stack entry only when both of its halves are unmarked. The nearer half goes first,
/// which walks a tree in the order of its addresses.
void Marker::drain() {
    while (!pending_.empty()) {
        Value value = pending_.back();
        pending_.pop_back();
        while (value.isCons()) {
            if (++cellsFollowed_ % cellsBetweenLooks == 0 && isPending(Attention::Interrupt))
                throw MarkingInterrupted();
            Value first = value.asCons()->car;
            Value second = value.asCons()->cdr;
            const bool firstIsNew = markOne(first);
            const bool secondIsNew = markOne(second);
            if (firstIsNew && secondIsNew) {
                if (distance(second, value) < distance(first, value)) std::swap(first, second);
                pending_.push_back(second);
            }
            value = firstIsNew ? first : secondIsNew ? second : NIL;
        }
        // The run of cells ended at an object, which knows its own parts.
        if (value) value.asObject()->markParts(*this);
    }
}

void Marker::mark(Value value) {
    if (!markOne(value)) return;
    pending_.push_back(value);
    if (std::exchange(draining_, true)) return;
    drain();
    draining_ = false;
}

void Marker::mark(Args values) {
    for (const Value value : values) mark(value);
}

void Marker::markIfAny(const Object* object) {
    if (object != nullptr) mark(object);
}

namespace {

using Words = std::vector<std::uintptr_t>;

__attribute__((no_sanitize("address", "thread"))) void gatherWords(const void* begin, const void* end, Words& words) {
    constexpr std::uintptr_t lowestAddress = Page::bytes;
    for (const auto* word = static_cast<const std::uintptr_t*>(begin); word < end; ++word) {
        const std::uintptr_t copy = *word;
        if (copy >= lowestAddress && (copy & 1) == 0) words.push_back(copy);
    }
}

/// Not inlined, so that its frame lies below the registers that the caller has saved.
__attribute__((noinline)) Words ambiguousWords() {
    Words words;
    gatherWords(__builtin_frame_address(0), nativeStackEnd(), words);
    for (const RootedBlock* block = rootedBlocks.next; block != &rootedBlocks; block = block->next) {
        gatherWords(block + 1, reinterpret_cast<const char*>(block + 1) + block->bytes / 8 * 8, words);
    }
    std::sort(words.begin(), words.end());
    return words;
}

void markAmbiguousRoots(Marker& marker) {
    __builtin_unwind_init();
    const Words words = ambiguousWords();
    std::vector<Page*>& pages = heap().pages;
    std::sort(pages.begin(), pages.end());
    // A word may point anywhere into a cell, which its page finds from the address alone.
    for (const std::uintptr_t word : words) {
        const auto* address = reinterpret_cast<const void*>(word);
        Page* page = &Page::of(address);
        if (std::binary_search(pages.begin(), pages.end(), page) && page->used.test(Page::cellIndex(address))) {
            marker.mark(page->cell(Page::cellIndex(address)));
        }
    }
    // Objects have no page, so each looks for a word that points into it.
    for (const Object* object : heap().objects) {
        if (object->marked) continue;
        const auto begin = reinterpret_cast<std::uintptr_t>(object);
        const auto inside = std::lower_bound(words.begin(), words.end(), begin);
        if (inside != words.end() && *inside < begin + object->ownBytes) marker.mark(object);
    }
}

void markSymbols(Marker& marker) {
    for (const Symbol* symbol : allSymbols()) {
        marker.mark(symbol->value);
        marker.mark(symbol->definition);
        marker.mark(symbol->properties);
        marker.markIfAny(symbol->code);
    }
}

void sweep() {
    for (Page* page : heap().pages) {
        page->used = page->marked;
        page->marked = {};
        for (std::size_t word = 0; page->numbers && word < page->used.words.size(); ++word)
            page->numbers->isGiven.words[word] &= page->used.words[word];
    }
    std::erase_if(heap().objects, [](const Object* object) {
        if (std::exchange(object->marked, false)) return false;
        delete object;
        return true;
    });
}

}  // namespace

void collectGarbage() {
    const auto start = std::chrono::steady_clock::now();
    // Cells that were set aside for allocation hold no valid values yet.
    returnFreeRun();
    Marker marker;
    // Root sources come last, so that the change-list can measure what it alone keeps alive.
    try {
        markSymbols(marker);
        machineHooks.markRoots(marker);
        markAmbiguousRoots(marker);
        for (RootSource* source : rootSources()) source->markRoots(marker);
    } catch (const MarkingInterrupted&) {
        // Nothing has been freed, so clearing the marks takes the collection back.
        for (Page* page : heap().pages) page->marked = {};
        for (const Object* object : heap().objects) object->marked = false;
        // The pages may have been sorted; the count of bytes stays, so the next allocation asks again.
        rewindAllocation();
        return;
    }
    // Watchers are held weakly: the dead ones must go while the marks still tell which they are.
    pruneWatchers();
    sweep();
    heap().liveBytes = marker.bytes();
    restartAllocation();
    heap().collectingMicroseconds += (std::chrono::steady_clock::now() - start) / std::chrono::microseconds(1);
}

}  // namespace reprise
