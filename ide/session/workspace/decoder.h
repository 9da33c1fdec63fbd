#pragma once

#include <array>
#include <memory>
#include <string_view>
#include <vector>

#include "core/memory/symbol.h"

namespace reprise {

/// What each number stands for while a workspace is read. It keeps nothing alive, so no Lisp code may run meanwhile.
class NumberedThings {
public:
    /// NIL until it is set.
    Value& operator[](std::uint64_t number);
    std::uint32_t last() const { return last_; }

private:
    static constexpr std::size_t blockSize = 1024;

    std::vector<std::unique_ptr<std::array<Value, blockSize>>> blocks_;
    std::uint32_t last_ = 0;
};

struct NumberedHeap {
    /// A cell is made when it is first mentioned.
    Value cell(std::uint64_t number);

    NumberedThings cells;
    NumberedThings objects;
};

/// Reads what an `Encoder` made. It fails on anything else.
class Decoder {
public:
    Decoder(std::string_view blob, NumberedHeap& heap);

    enum class Section : std::uint8_t { Shells, Records };
    void turnTo(Section section);
    bool hasMore() const { return !rest_.empty(); }

    std::uint64_t takeNumber();

    /// A number of things that each take at least a byte of what follows.
    std::size_t takeCount();
    Text takeText();
    Value takeValue();

    Value symbolAt(std::uint64_t index) const;
    Value moveToCell(std::uint64_t distance);

    /// If the value that was taken last stands for something that could not be saved: the name of its type.
    Value lostType() const { return lostType_; }

    [[noreturn]] static void failUnreadable();

private:
    NumberedHeap& heap_;
    std::vector<Value> symbols_{NIL};
    std::string_view shells_;
    std::string_view records_;
    std::string_view rest_;
    std::int64_t currentCell_ = 0;
    Value lostType_;
};

}  // namespace reprise
