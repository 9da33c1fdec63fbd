// Integers as rows of bits, in two's complement.
#include "core/eval/instruction.h"
#include "core/library/arguments.h"

namespace reprise {
namespace {

template <Value (*Combine)(Value, Value), int Identity>
Value foldBits(Args integers) {
    Value result = Value::small(Identity);
    for (const Value integer : integers) result = Combine(result, integer);
    return result;
}

Value complement(Value integer) { return bitwiseXor(integer, Value::small(-1)); }

Value ones(Value position, Value size) {
    return shiftLeft(subtract(shiftLeft(Value::small(1), toInt64(size)), Value::small(1)), toInt64(position));
}

/// A negative number is shifted as a 32-bit word, as on the Xerox machines.
Value logicalShift(Value integer, std::int64_t places) {
    const bool usesWord = signOf(integer) < 0 && places < 0;
    return shiftLeft(usesWord ? bitwiseAnd(integer, Value::small(UINT32_MAX)) : integer, places);
}

Value loadByte(Value integer, Value position, Value size) {
    return bitwiseAnd(shiftLeft(integer, -toInt64(position)), ones(Value::small(0), size));
}

Value depositByte(Value integer, Value position, Value size, Value byte) {
    const Value mask = ones(position, size);
    return bitwiseOr(bitwiseAnd(integer, complement(mask)), bitwiseAnd(shiftLeft(byte, toInt64(position)), mask));
}

Value rotate(Value integer, Value places, Value size) {
    const std::int64_t width = toInt64(size);
    if (width <= 0) failExpected(size, "the size of a field");
    const std::int64_t left = (toInt64(places) % width + width) % width;
    const Value field = loadByte(integer, Value::small(0), size);
    return depositByte(integer, Value::small(0), size,
                       bitwiseOr(shiftLeft(field, left), shiftLeft(field, left - width)));
}

const Declaration bitRows[] = {
    {"LOGAND", "X...", "The bits that all have.", foldBits<bitwiseAnd, -1>, inlined(Op::BitAndSS, Operands::Folded)},
    {"LOGOR BITSET", "X...", "The bits that any has.", foldBits<bitwiseOr, 0>},
    {"LOGXOR", "X...", "The bits that an odd number of them have.", foldBits<bitwiseXor, 0>},
    {"LOGNOT", "N", "Every bit inverted.", complement},
    {"LSH", "X N", "X shifted left by N bits.", [](Value x, Value n) { return shiftLeft(toInteger(x), toInt64(n)); }},
    {"RSH", "X N", "X shifted right by N bits, keeping its sign.",
     [](Value x, Value n) { return shiftLeft(toInteger(x), -toInt64(n)); }},
    {"LLSH", "X N", "X shifted left by N bits, filling with zeros.",
     [](Value x, Value n) { return logicalShift(toInteger(x), toInt64(n)); }},
    {"LRSH", "X N", "X shifted right by N bits, filling with zeros.",
     [](Value x, Value n) { return logicalShift(toInteger(x), -toInt64(n)); }},
    {"INTEGERLENGTH", "X", "The number of bits in X's magnitude.", [](Value x) { return Value::small(bitLength(x)); }},
    {"POWEROFTWOP", "X", "T if X is a power of two.",
     [](Value x) {
         return truth(isInteger(x) && signOf(x) > 0 && signOf(bitwiseAnd(x, subtract(x, Value::small(1)))) == 0);
     }},
    {"BITTEST", "N MASK", "T if N has any bit of MASK.",
     [](Value n, Value mask) { return truth(signOf(bitwiseAnd(n, mask)) != 0); }},
    {"BITCLEAR", "N MASK", "N without the bits of MASK.",
     [](Value n, Value mask) { return bitwiseAnd(n, complement(mask)); }},
    {"MASK.1'S", "POSITION SIZE", "SIZE one-bits, from bit POSITION up.", ones},
    {"MASK.0'S", "POSITION SIZE", "All but those bits.",
     [](Value position, Value size) { return complement(ones(position, size)); }},
    {"LOADBYTE", "N POS SIZE", "SIZE bits of N, from bit POS up.", loadByte},
    {"DEPOSITBYTE", "N POS SIZE VAL", "N with VAL in those bits.", depositByte},
    {"ROT", "X N FIELDSIZE", "X with its low FIELDSIZE bits rotated left by N.", rotate},
    {"BYTE", "SIZE POSITION", "A byte specification, for LDB and DPB.",
     [](Value size, Value position) { return list("BYTESPEC"_s, toInteger(size), toInteger(position)); }},
    {"BYTESIZE", "BYTESPEC", "The size in a byte specification.", cadr},
    {"BYTEPOSITION", "BYTESPEC", "The position in a byte specification.", caddr},
    {"LDB", "BYTESPEC VAL", "That byte of VAL.",
     [](Value byte, Value n) { return loadByte(n, caddr(byte), cadr(byte)); }},
    {"DPB", "N BYTESPEC VAL", "VAL with N in that byte.",
     [](Value n, Value byte, Value into) { return depositByte(into, caddr(byte), cadr(byte), n); }},
};

}  // namespace

void defineBitBuiltins() { defineBuiltins("Numbers", bitRows); }

}  // namespace reprise
