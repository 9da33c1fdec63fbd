#pragma once

#include <cstddef>
#include <cstdint>

// A value is one word, told apart by its low three bits:
//
//   xx1  small integer, in the upper 63 bits
//   000  symbol, as its distance from the first symbol, so that NIL is zero and T a constant
//   010  cons cell
//   100  any other object
//   110  float, kept in a cell of its own
//
// Nothing moves, so two values are EQ exactly when their words are equal. The word knows nothing of the heap,
// which lets an error carry its culprit.
namespace reprise {

struct Cons;
class Object;

class Value {
public:
    static constexpr std::uintptr_t tagMask = 7;
    static constexpr std::uintptr_t consTag = 2;
    static constexpr std::uintptr_t objectTag = 4;
    static constexpr std::uintptr_t floatTag = 6;
    static constexpr std::int64_t smallMax = INT64_MAX >> 1;
    static constexpr std::int64_t smallMin = INT64_MIN >> 1;

    constexpr Value() = default;
    Value(const Cons* cell) : bits_(reinterpret_cast<std::uintptr_t>(cell) + consTag) {}
    Value(const Object* object) : bits_(reinterpret_cast<std::uintptr_t>(object) + objectTag) {}

    static constexpr Value fromBits(std::uintptr_t bits) {
        Value value;
        value.bits_ = bits;
        return value;
    }
    template <class Integer>
    static constexpr Value small(Integer number) {
        return fromBits(static_cast<std::uintptr_t>(number) << 1 | 1);
    }

    constexpr std::uintptr_t bits() const { return bits_; }
    constexpr bool isSmall() const { return (bits_ & 1) != 0; }
    constexpr bool isSymbol() const { return (bits_ & tagMask) == 0; }
    constexpr bool isCons() const { return ((bits_ - consTag) & tagMask) == 0; }
    constexpr bool isObject() const { return (bits_ & tagMask) == objectTag; }
    constexpr bool isFloat() const { return (bits_ & tagMask) == floatTag; }

    constexpr std::int64_t asSmall() const { return static_cast<std::int64_t>(bits_) >> 1; }
    Cons* asCons() const { return reinterpret_cast<Cons*>(bits_ - consTag); }
    Object* asObject() const { return reinterpret_cast<Object*>(bits_ - objectTag); }

    /// True for everything but NIL.
    constexpr explicit operator bool() const { return bits_ != 0; }
    constexpr bool operator==(const Value&) const = default;

private:
    std::uintptr_t bits_ = 0;
};

struct ValueHash {
    std::size_t operator()(Value value) const noexcept { return (value.bits() * 0x9E3779B97F4A7C15U) >> 24; }
};

constexpr Value NIL;

}  // namespace reprise
