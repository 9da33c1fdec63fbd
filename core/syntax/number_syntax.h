#pragma once

#include <optional>
#include <string>

#include "core/memory/symbol.h"

namespace reprise {

/// number: [sign] digits [Q] | [sign] (digits . [digits] | . digits | digits) [E [sign] digits]
std::optional<Value> parseNumber(TextView token);
bool looksLikeNumber(TextView token);

/// Nothing unless the token is digits of that base, perhaps after a minus sign.
std::optional<Value> integerInRadix(TextView token, int radix);

/// The number that the characters spell, or else the symbol.
Value atomFromText(TextView text);

/// The shortest text that reads back as the same float.
std::string floatText(double number);

/// As PRINTNUM lays a number out, by (FIX width radix pad0 leftflush) or (FLOAT width decimals exponent pad0 round).
Text formatNumber(Value format, Value number);

}  // namespace reprise
