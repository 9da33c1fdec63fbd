#pragma once

#include <string>
#include <string_view>

// Lisp indexes text by character, so inside it is UTF-32; everything that leaves is UTF-8.
namespace reprise {

using Text = std::u32string;
using TextView = std::u32string_view;

/// A byte that is not UTF-8 becomes a code that is no character, from U+DC80 on, so that a file name keeps it.
Text fromUtf8(std::string_view bytes);

/// Codes that are not Unicode characters become U+FFFD.
std::string toUtf8(TextView text);

inline bool isStrayByte(char32_t code) { return code >= 0xDC80 && code <= 0xDCFF; }

/// The inverse of `fromUtf8`.
std::string toBytes(TextView text);

char32_t upperCase(char32_t character);
char32_t lowerCase(char32_t character);
Text upperCase(TextView text);
Text lowerCase(TextView text);

inline bool isUpperCase(char32_t character) { return lowerCase(character) != character; }
inline bool isLowerCase(char32_t character) { return upperCase(character) != character; }
inline bool isDigit(char32_t character) { return character >= U'0' && character <= U'9'; }

}  // namespace reprise
