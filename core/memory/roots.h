#pragma once

#include <cstring>
#include <new>
#include <vector>

#include "core/memory/value.h"

// The rooting rule: a value is safe in a local variable, inside another Lisp object, or in a
// RootedVector. The collector scans the C++ stack and those vectors for anything that looks like a
// pointer. Whatever else holds values must be a RootSource. Collections happen only while Lisp code
// runs, so C++ code that calls none cannot get this wrong.
namespace reprise {

class Marker;

/// The head of a block of memory that the collector scans. The blocks form a ring.
struct alignas(16) RootedBlock {
    RootedBlock* previous;
    RootedBlock* next;
    std::size_t bytes;
};
extern RootedBlock rootedBlocks;

template <class Element>
struct RootedAllocator {
    using value_type = Element;  // NOLINT(readability-identifier-naming): the standard's name.

    RootedAllocator() = default;
    template <class Other>
    RootedAllocator(const RootedAllocator<Other>& /*other*/) {}

    Element* allocate(std::size_t count) {
        const std::size_t bytes = count * sizeof(Element);
        auto* block =
            new (::operator new(sizeof(RootedBlock) + bytes)) RootedBlock{&rootedBlocks, rootedBlocks.next, bytes};
        block->next->previous = block;
        rootedBlocks.next = block;
        return static_cast<Element*>(std::memset(static_cast<void*>(block + 1), 0, bytes));
    }

    void deallocate(Element* elements, std::size_t /*count*/) {
        RootedBlock* block = reinterpret_cast<RootedBlock*>(elements) - 1;
        block->previous->next = block->next;
        block->next->previous = block->previous;
        ::operator delete(block);
    }

    bool operator==(const RootedAllocator&) const = default;
};

template <class Element>
using RootedVector = std::vector<Element, RootedAllocator<Element>>;
using Values = RootedVector<Value>;

/// Keeps values alive for as long as it exists. Sources are marked after all other roots, so
/// `Marker::bytes` tells one how much memory only it holds on to.
class RootSource {
public:
    RootSource();
    virtual ~RootSource();
    RootSource(const RootSource&) = delete;
    RootSource& operator=(const RootSource&) = delete;

    virtual void markRoots(Marker& marker) = 0;
};

std::vector<RootSource*>& rootSources();

}  // namespace reprise
