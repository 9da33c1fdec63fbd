#include "core/base/text.h"

#include <utf8.h>

#include <algorithm>
#include <clocale>
#include <cwctype>
#include <iterator>

namespace reprise {
namespace {

constexpr char32_t replacementCharacter = 0xFFFD;

/// Letter case must not depend on the user's locale.
locale_t unicodeLocale() {
    static const locale_t locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return locale;
}

Text mapped(TextView text, char32_t (*change)(char32_t)) {
    Text result(text);
    std::transform(result.begin(), result.end(), result.begin(), change);
    return result;
}

}  // namespace

Text fromUtf8(std::string_view bytes) {
    const auto* const asciiEnd = std::ranges::find_if(bytes, [](char byte) { return (byte & 0x80) != 0; });
    Text text;
    text.reserve(bytes.size());
    text.resize(static_cast<std::size_t>(asciiEnd - bytes.begin()));
    std::copy(bytes.begin(), asciiEnd, text.begin());
    for (const auto* next = asciiEnd; next != bytes.end();) {
        const auto* invalid = utf8::find_invalid(next, bytes.end());
        utf8::unchecked::utf8to32(next, invalid, std::back_inserter(text));
        if (invalid == bytes.end()) break;
        text += 0xDC00 + static_cast<char32_t>(static_cast<unsigned char>(*invalid));
        next = invalid + 1;
    }
    return text;
}

std::string toUtf8(TextView text) {
    std::string bytes;
    bytes.reserve(text.size());
    for (const char32_t code : text) {
        const bool valid = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
        utf8::unchecked::append(valid ? code : replacementCharacter, std::back_inserter(bytes));
    }
    return bytes;
}

std::string toBytes(TextView text) {
    std::string bytes;
    for (const char32_t code : text)
        bytes += isStrayByte(code) ? std::string(1, static_cast<char>(code)) : toUtf8({&code, 1});
    return bytes;
}

char32_t upperCase(char32_t character) {
    if (character < 0x80) return character >= U'a' && character <= U'z' ? character - 32 : character;
    return unicodeLocale() != nullptr ? towupper_l(character, unicodeLocale()) : character;
}

char32_t lowerCase(char32_t character) {
    if (character < 0x80) return character >= U'A' && character <= U'Z' ? character + 32 : character;
    return unicodeLocale() != nullptr ? towlower_l(character, unicodeLocale()) : character;
}

Text upperCase(TextView text) { return mapped(text, upperCase); }
Text lowerCase(TextView text) { return mapped(text, lowerCase); }

}  // namespace reprise
