#pragma once

#include <cstdint>
#include <span>

// A value is one word, told apart by its low three bits:
//
//   xx1  small integer, in the upper 63 bits
//   000  symbol, as its distance from the first symbol, so that NIL is zero and T a constant
//   010  cons cell
//   100  any other object
//   110  float, kept in a cell of its own
//
// Nothing moves, so two values are EQ exactly when their words are equal.
namespace reprise {

struct Cons;
struct Symbol;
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

/// Store into a cell directly only while building it; otherwise use setCar and setCdr.
struct alignas(16) Cons {
    Value car;
    Value cdr;
};

constexpr std::uintptr_t symbolBytes = 112;
constexpr Value NIL;
constexpr Value T = Value::fromBits(symbolBytes);
constexpr Value NOBIND = Value::fromBits(2 * symbolBytes);

using Args = std::span<const Value>;

constexpr Value truth(bool condition) { return condition ? T : NIL; }

/// The halves of a list, and NIL for anything else.
inline Value car(Value list) { return list.isCons() ? list.asCons()->car : NIL; }
inline Value cdr(Value list) { return list.isCons() ? list.asCons()->cdr : NIL; }
inline Value caar(Value list) { return car(car(list)); }
inline Value cadr(Value list) { return car(cdr(list)); }
inline Value cdar(Value list) { return cdr(car(list)); }
inline Value cddr(Value list) { return cdr(cdr(list)); }
inline Value caddr(Value list) { return car(cddr(list)); }
inline Value cdddr(Value list) { return cdr(cddr(list)); }

}  // namespace reprise
