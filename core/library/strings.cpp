#include "core/base/attention.h"
#include "core/base/limits.h"
#include "core/library/arguments.h"
#include "core/memory/arrays.h"

namespace reprise {
namespace {

constexpr std::size_t tableSize = 256;

String& stringOf(Value value) {
    return is<String>(value) ? *as<String>(value) : *makeString(Text(PrintName(value).text()));
}

/// `old`, if it is a string, made to stand for that stretch; otherwise a new string that does.
Value substringIn(const String& source, std::size_t start, std::size_t size, Value old) {
    if (!is<String>(old)) return source.substring(start, size);
    as<String>(old)->pointAt(source, start, size);
    return old;
}

Value substring(Value value, Value first, Value last, Value old) {
    const String& source = stringOf(value);
    const auto range = characterRange(first, last, source.size());
    return range ? substringIn(source, range->first, range->second, old) : NIL;
}

Value allocateString(Value size, Value filler, Value old, Value /*isFat*/) {
    const String& fresh = *makeString(Text(requireLength(size), filler ? characterOf(filler) : U'\0'));
    return substringIn(fresh, 0, fresh.size(), old);
}

template <bool FromFront>
Value takeCharacter(Value value) {
    String& string = stringOf(value);
    if (string.size() == 0) return NIL;
    const char32_t character = FromFront ? string.view().front() : string.view().back();
    string.pointAt(string, FromFront ? 1 : 0, string.size() - 1);
    return characterAtom(character);
}

Value concatenate(Args parts) {
    constexpr std::size_t usualNameSize = 8;
    std::size_t expected = 0;
    for (const Value part : parts) expected += is<String>(part) ? as<String>(part)->size() : usualNameSize;
    Text text;
    text.reserve(std::min(expected, limits::sequenceLength));
    for (const Value part : parts) {
        checkInterrupt();
        const PrintName name(part);
        requireSequenceLength(text.size() + name.text().size());
        text += name.text();
    }
    return makeString(std::move(text));
}

Value overwrite(Value value, Value position, const Text& characters) {
    String& string = stringOf(value);
    const auto start = characterIndex(toInt64(position), string.size());
    if (!start || *start + characters.size() > string.size()) {
        fail(ErrorKind::IllegalArgument, position, "{} has no room for {} at position {}", describe(&string),
             describe(makeString(characters)), describe(position));
    }
    for (std::size_t index = 0; index < characters.size(); ++index) string.set(*start + index, characters[index]);
    return &string;
}

/// Tries the indexes up to `lastIndex` from the one that `start` names, and returns the first that `matches`.
template <class Predicate>
std::optional<std::int64_t> search(TextView text, std::int64_t lastIndex, Value start, bool backwards, bool anchored,
                                   Predicate matches) {
    std::int64_t index = !start              ? backwards ? lastIndex : 0
                         : signOf(start) < 0 ? std::ssize(text) + toInt64(start)
                                             : toInt64(start) - 1;
    if (!anchored) index = backwards ? std::min(index, lastIndex) : std::max<std::int64_t>(index, 0);
    for (; index >= 0 && index <= lastIndex; index += backwards ? -1 : 1) {
        checkInterrupt();
        if (matches(TextView(text.begin() + index, text.end()))) return index;
        if (anchored) break;
    }
    return std::nullopt;
}

Value findString(Value wanted, Value within, Value start, Value skip, Value anchored, Value givesEnd, Value caseArray,
                 Value backwards) {
    const Text pattern(PrintName(wanted).text());
    const std::optional<char32_t> wildcard =
        skip ? std::optional(PrintName(skip).text().empty() ? U'\0' : PrintName(skip).text().front()) : std::nullopt;
    const PrintName name(within);
    const auto isSame = [&](char32_t fromPattern, char32_t found) {
        return fromPattern == found || fromPattern == wildcard ||
               (caseArray && throughCaseArray(caseArray, fromPattern) == throughCaseArray(caseArray, found));
    };
    const auto index =
        search(name.text(), std::ssize(name.text()) - std::ssize(pattern), start, backwards != NIL, anchored != NIL,
               [&](TextView rest) { return std::equal(pattern.begin(), pattern.end(), rest.begin(), isSame); });
    return index ? Value::small(*index + 1 + (givesEnd ? std::ssize(pattern) : 0)) : NIL;
}

/// The last element says what holds for the characters beyond the table.
Value makeBitTable(Value characters, Value negated, Value old) {
    std::vector<Value> bits(tableSize + 1, Value::small(negated ? 1 : 0));
    for (const Value element : elements(characters)) {
        const char32_t code = characterOf(element);
        if (code + 2 > bits.size()) bits.resize(code + 2, bits.back());
        bits[code] = Value::small(negated ? 0 : 1);
    }
    auto* table = as<Array>(old);
    if (table == nullptr) return make<Array>("BIT"_s, 0, std::move(bits));
    if (table->size() < bits.size()) failExpected(old, "a bit table with room for those characters");
    for (std::size_t code = 0; code < table->size(); ++code) table->set(code, bits[std::min(code, bits.size() - 1)]);
    return table;
}

Value findAnyCharacter(Value set, Value within, Value start, Value negated, Value backwards) {
    const Args bits =
        as<Array>(is<Array>(set) && as<Array>(set)->size() > 0 ? set : makeBitTable(set, NIL, NIL))->values();
    const PrintName name(within);
    const auto index =
        search(name.text(), std::ssize(name.text()) - 1, start, backwards != NIL, false, [&](TextView rest) {
            return (bits[std::min<std::size_t>(rest.front(), bits.size() - 1)] != Value::small(0)) == !negated;
        });
    return index ? Value::small(*index + 1) : NIL;
}

template <class Map>
Value makeCaseArray(Map map) {
    std::vector<Value> codes;
    for (char32_t code = 0; code < tableSize; ++code) codes.push_back(Value::small(map(code)));
    return make<Array>("FIXP"_s, 0, std::move(codes));
}

Value setCaseArray(Value caseArray, Value from, Value to) {
    Array& array = require<Array>(caseArray, "a case array", ErrorKind::NotAnArray);
    if (requireCharacterCode(from) >= array.size()) failExpected(from, "a code that a case array covers");
    array.set(requireCharacterCode(from), Value::small(requireCharacterCode(to)));
    return to;
}

const Declaration stringRows[] = {
    {"STRINGP", "X", "X if it is a string.", [](Value x) { return valueIf(is<String>(x), x); }, primitive},
    {"STREQUAL", "X Y", "T if both are strings with the same characters.",
     [](Value x, Value y) {
         return truth(is<String>(x) && is<String>(y) && as<String>(x)->view() == as<String>(y)->view());
     }},
    {"STRING-EQUAL STRING.EQUAL", "X Y", "T if the print names are the same but for letter case.",
     [](Value x, Value y) { return truth(upperCase(PrintName(x).text()) == upperCase(PrintName(y).text())); }},
    {"ALLOCSTRING", "N INITCHAR OLD FATFLG",
     "A string of N characters. Any string holds any character, so FATFLG has no effect.", allocateString},
    {"MKSTRING", "X FLG RDTBL", "X's print name as a string; with FLG, its PRIN2 name.",
     [](Value x, Value readable, Value table) -> Value {
         return readable ? makeString(Text(PrintName(x, T, table).text())) : &stringOf(x);
     }},
    {"SUBSTRING", "X N M OLDPTR", "Characters N to M of X, shared with it; NIL if there are none such.", substring},
    {"GNC", "X", "Takes the first character off a string, and returns it.", takeCharacter<true>,
     parts("SMASH .. EVAL")},
    {"GLC", "X", "Takes the last character off a string, and returns it.", takeCharacter<false>,
     parts("SMASH .. EVAL")},
    {"CONCAT", "X...", "A new string of the print names of the arguments.", concatenate},
    {"CONCATLIST", "L", "CONCAT of the elements of a list.", [](Value parts) { return concatenate(toValues(parts)); }},
    {"RPLSTRING /RPLSTRING", "X N Y", "Overwrites X with the characters of Y, from position N.",
     [](Value x, Value position, Value y) { return overwrite(x, position, Text(PrintName(y).text())); },
     parts("SMASH .. EVAL")},
    {"RPLCHARCODE", "X N CHAR", "Overwrites character N of X.",
     [](Value x, Value position, Value code) { return overwrite(x, position, Text(1, requireCharacterCode(code))); },
     parts("SMASH .. EVAL")},
    {"STRPOS", "PAT STRING START SKIP ANCHOR TAIL CASEARRAY BACKWARDSFLG", "The position of PAT in STRING, or NIL.",
     findString},
    {"STRPOSL", "A STRING START NEG BACKWARDSFLG", "The position of the first character that is one of A.",
     findAnyCharacter},
    {"MAKEBITTABLE", "L NEG A", "A table of characters for STRPOSL: A itself, if that is one.", makeBitTable},
    {"CASEARRAY", "OLDARRAY", "A case array that changes nothing, or a copy of OLDARRAY.",
     [](Value old) { return makeCaseArray([&](char32_t code) { return throughCaseArray(old, code); }); }},
    {"SEPRCASE", "CLFLG", "A case array that makes all separators and break characters alike.",
     [](Value alsoClisp) {
         const TextView alike = alsoClisp ? U" \t\r\n()[]\"'+-*/^_:=~<>!" : U" \t\r\n()[]\"";
         return makeCaseArray([&](char32_t code) { return alike.find(code) != TextView::npos ? U'\0' : code; });
     }},
    {"GETCASEARRAY", "CASEARRAY FROMCODE", "What a case array makes of a character code.",
     [](Value caseArray, Value code) { return Value::small(throughCaseArray(caseArray, requireCharacterCode(code))); }},
    {"SETCASEARRAY", "CASEARRAY FROMCODE TOCODE", "Makes a case array map one code to another.", setCaseArray},
};

}  // namespace

void defineStringBuiltins() {
    defineBuiltins("Strings", stringRows);
    defineVariable(
        "UPPERCASEARRAY"_s, makeCaseArray([](char32_t code) {
            return code < 0x80 ? upperCase(code) : code >= 0xE0 && code != 0xF7 && code != 0xFF ? code - 32 : code;
        }));
}

}  // namespace reprise
