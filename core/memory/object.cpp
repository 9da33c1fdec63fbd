#include "core/memory/object.h"

#include <array>
#include <new>
#include <utility>

namespace reprise {
namespace {

/// Freed objects of one size, each holding the address of the next.
struct SpareBlocks {
    void* first = nullptr;
    std::size_t count = 0;
};

/// About what one cycle of a small heap frees. AddressSanitizer has to see every object freed.
#ifdef REPRISE_SANITIZED
constexpr std::size_t mostSpares = 0;
#else
constexpr std::size_t mostSpares = 50'000;
#endif

constexpr std::size_t largestSpare = 512;
constinit std::array<SpareBlocks, largestSpare / sizeof(void*) + 1> sparesBySize;

}  // namespace

void* Object::operator new(std::size_t bytes) {
    if (bytes > largestSpare || sparesBySize[bytes / sizeof(void*)].count == 0) return ::operator new(bytes);
    SpareBlocks& spares = sparesBySize[bytes / sizeof(void*)];
    --spares.count;
    return std::exchange(spares.first, *static_cast<void**>(spares.first));
}

void Object::operator delete(void* memory, std::size_t bytes) {
    if (bytes > largestSpare || sparesBySize[bytes / sizeof(void*)].count == mostSpares)
        return ::operator delete(memory);
    SpareBlocks& spares = sparesBySize[bytes / sizeof(void*)];
    ++spares.count;
    *static_cast<void**>(memory) = std::exchange(spares.first, memory);
}

}  // namespace reprise
