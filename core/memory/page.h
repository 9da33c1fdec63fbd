#pragma once

#include <array>
#include <memory>

#include "core/memory/value.h"

namespace reprise {

enum class Bit : std::uint8_t { Clear, Set };

template <std::size_t Count>
struct Bitmap {
    static constexpr std::uint64_t mask(std::size_t index) { return std::uint64_t{1} << (index % 64); }
    bool test(std::size_t index) const { return (words[index / 64] & mask(index)) != 0; }
    void set(std::size_t index) { words[index / 64] |= mask(index); }
    void reset(std::size_t index) { words[index / 64] &= ~mask(index); }

    void assign(std::size_t begin, std::size_t end, Bit bit) {
        while (begin < end) {
            const std::size_t wordEnd = std::min(end, (begin / 64 + 1) * 64);
            const std::uint64_t span = (~std::uint64_t{0} >> (64 - (wordEnd - begin))) << (begin % 64);
            words[begin / 64] = bit == Bit::Set ? words[begin / 64] | span : words[begin / 64] & ~span;
            begin = wordEnd;
        }
    }

    /// The first index from `index` on that has that bit, or Count.
    std::size_t find(std::size_t index, Bit bit) const {
        for (; index < Count; index = (index / 64 + 1) * 64) {
            const std::uint64_t rest = (bit == Bit::Set ? words[index / 64] : ~words[index / 64]) >> (index % 64);
            if (rest != 0) return index + static_cast<std::size_t>(__builtin_ctzll(rest));
        }
        return Count;
    }

    std::array<std::uint64_t, Count / 64> words{};
};

/// An aligned block of cells whose first cells are taken up by this header, so that the bits that
/// describe a cell are found from its address alone.
struct Page {
    static constexpr std::size_t bytes = std::size_t{1} << 18;
    static constexpr std::size_t cells = bytes / sizeof(Cons);

    static Page& of(const void* address) {
        return *reinterpret_cast<Page*>(reinterpret_cast<std::uintptr_t>(address) & ~(bytes - 1));
    }
    static std::size_t cellIndex(const void* address) { return halfIndex(address) / 2; }
    static std::size_t halfIndex(const void* address) {
        return (reinterpret_cast<std::uintptr_t>(address) & (bytes - 1)) / sizeof(Value);
    }
    Cons* cell(std::size_t index) { return reinterpret_cast<Cons*>(this) + index; }

    Bitmap<2 * cells> unreported;  ///< Halves older than this epoch whose old contents are not yet reported.
    Bitmap<2 * cells> watched;     ///< Halves of cells that have watchers.
    Bitmap<cells> used;
    Bitmap<cells> marked;
    std::unique_ptr<std::array<Value, cells>> watchers;  ///< A weak list a cell; most pages have none.
    struct Numbers {
        Bitmap<cells> isGiven;
        std::array<std::uint32_t, cells> ofCell;
    };
    std::unique_ptr<Numbers> numbers;  ///< See numbering.h; null until one is given.
    bool touchedThisEpoch = false;
};

constexpr std::size_t firstCellOfPage = (sizeof(Page) + sizeof(Cons) - 1) / sizeof(Cons);

}  // namespace reprise
