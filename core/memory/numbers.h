#pragma once

#include <string>

#include <bit>

#include "core/memory/heap.h"
#include "core/memory/object.h"

// Integers of any size and double-precision floats. An integer that fits is always small, and a float
// is always finite. Functions that take numbers fail on anything else.
namespace reprise {

inline bool isBignum(Value value) { return value.isObject() && value.asObject()->type == Type::Bignum; }
inline bool isInteger(Value value) { return value.isSmall() || isBignum(value); }
inline bool isNumber(Value value) { return isInteger(value) || value.isFloat(); }

Value makeInteger(std::int64_t number);
Value makeFloat(double number);

/// Half of the bits go into each half of a cell as a small integer, which the collector can look at safely.
inline Value makeFiniteFloat(double number) {
    const auto bits = std::bit_cast<std::uint64_t>(number);
    const Value cell = cons(Value::small(bits >> 32), Value::small(bits & UINT32_MAX));
    return Value::fromBits(cell.bits() - Value::consTag + Value::floatTag);
}

/// For a float or a small integer.
inline double doubleIn(Value number) {
    if (number.isSmall()) return static_cast<double>(number.asSmall());
    const Cons& cell = *reinterpret_cast<const Cons*>(number.bits() - Value::floatTag);
    return std::bit_cast<double>((cell.car.bits() >> 1 << 32) | cell.cdr.bits() >> 1);
}

/// Whether one is a float, and the other a float or a small integer.
inline bool areFloatOperands(Value left, Value right) {
    return left.isFloat() ? right.isFloat() || right.isSmall() : left.isSmall() && right.isFloat();
}

Value requireNumber(Value value);

/// Drops any fraction.
Value toInteger(Value number);
double toDouble(Value number);

/// For counts, positions and codes: drops any fraction, and fails beyond the small integers.
std::int64_t toInt64(Value number);

/// Negative, zero or positive, as `left` is less than, equal to or greater than `right`.
int compareNumbers(Value left, Value right);
int signOf(Value number);

Value add(Value left, Value right);
Value subtract(Value left, Value right);
Value multiply(Value left, Value right);

/// The quotient of two integers is truncated, and the remainder has the sign of the dividend.
Value quotient(Value dividend, Value divisor);
Value remainder(Value dividend, Value divisor);

// These work on integers, and drop the fraction of a float.
Value bitwiseAnd(Value left, Value right);
Value bitwiseOr(Value left, Value right);
Value bitwiseXor(Value left, Value right);
Value greatestCommonDivisor(Value left, Value right);
Value shiftLeft(Value integer, std::int64_t places);
Value integerPower(Value base, Value exponent);
std::size_t bitLength(Value integer);

/// `digits` is an optional minus sign and digits that are valid in `radix`.
Value integerFromDigits(const std::string& digits, int radix);
std::string integerDigits(Value integer, int radix);

}  // namespace reprise
