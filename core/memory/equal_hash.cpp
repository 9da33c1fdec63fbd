#include "core/memory/equal_hash.h"

#include <cfloat>
#include <cmath>

#include "core/memory/numbers.h"
#include "core/memory/strings.h"

namespace reprise {
namespace {

std::size_t hashWithin(Value value, int& budget) {
    std::size_t hash = 0;
    for (; value.isCons() && budget-- > 0; value = cdr(value)) hash = hash * 31 + hashWithin(car(value), budget);
    if (value.isCons()) return hash;
    if (is<String>(value)) return hash + std::hash<TextView>()(as<String>(value)->view());
    if (!isNumber(value)) return hash + ValueHash()(value);
    // An integer may be EQUAL to a float.
    const bool isVast =
        value.isFloat() ? std::abs(doubleIn(value)) >= std::ldexp(1, DBL_MAX_EXP - 1) : bitLength(value) >= DBL_MAX_EXP;
    return hash + (isVast ? bitLength(value) : std::hash<double>()(toDouble(value)));
}

}  // namespace

std::size_t equalHash(Value value) {
    int budget = 64;
    return hashWithin(value, budget);
}

}  // namespace reprise
