#include "core/library/arguments.h"

#include <fmt/format.h>

#include "core/memory/arrays.h"
#include "core/syntax/printer.h"

namespace reprise {

std::size_t requireLength(Value count) {
    if (signOf(count) < 0) failExpected(count, "a length, which cannot be negative");
    const std::size_t size = isBignum(toInteger(count)) ? SIZE_MAX : static_cast<std::size_t>(toInt64(count));
    requireSequenceLength(size);
    return size;
}

char32_t requireCharacterCode(Value code) {
    const std::int64_t number = toInt64(code);
    if (number < 0 || number > 0x10FFFF) failExpected(code, "a character code");
    return static_cast<char32_t>(number);
}

Value characterAtom(char32_t character) {
    return isDigit(character) ? Value::small(character - U'0') : intern(TextView(&character, 1));
}

char32_t characterOf(Value codeOrName) {
    if (isNumber(codeOrName)) return requireCharacterCode(codeOrName);
    const PrintName name(codeOrName);
    if (name.text().empty()) failExpected(codeOrName, "a character");
    return name.text().front();
}

PrintName::PrintName(Value value, Value readable, Value table) {
    if (!readable && (value.isSymbol() || is<String>(value))) {
        view_ = value.isSymbol() ? nameOf(value) : as<String>(value)->view();
        return;
    }
    if (value.isSmall() && symbolOf("PRXFLG"_s).value != T) {
        const fmt::format_int digits(value.asSmall());
        view_ = TextView(digits_.data(), std::copy_n(digits.data(), digits.size(), digits_.data()));
        return;
    }
    PrintStyle style = symbolOf("PRXFLG"_s).value == T ? currentStyle(*make<TextOutput>(), nullptr) : PrintStyle();
    if (readable) style.table = &readTableOf(table);
    own_ = printed(value, style);
    view_ = own_;
}

std::optional<std::size_t> characterIndex(std::int64_t position, std::size_t size) {
    const auto index =
        static_cast<std::size_t>(position < 0 ? static_cast<std::int64_t>(size) + position : position - 1);
    return index < size ? std::optional(index) : std::nullopt;
}

std::optional<std::pair<std::size_t, std::size_t>> characterRange(Value first, Value last, std::size_t size) {
    const auto begin = characterIndex(integerOr(first, 1), size);
    const auto end = characterIndex(integerOr(last, -1), size);
    if (!begin || !end || *end < *begin) return std::nullopt;
    return std::pair(*begin, *end - *begin + 1);
}

char32_t throughCaseArray(Value caseArray, char32_t character) {
    if (!caseArray) return character;
    const Array& array = require<Array>(caseArray, "a case array", ErrorKind::NotAnArray);
    if (character < array.size()) return requireCharacterCode(array.at(character));
    return caseArray == symbolOf("UPPERCASEARRAY"_s).value ? upperCase(character) : character;
}

Value exchangeSetting(Value variable, Value value) {
    const Value old = symbolOf(variable).value;
    if (value) setValue(variable, value);
    return old;
}

}  // namespace reprise
