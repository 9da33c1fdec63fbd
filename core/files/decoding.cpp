#include "core/files/decoding.h"

#include <utf8.h>

#include <algorithm>

namespace reprise {
namespace {

using namespace std::string_view_literals;

char32_t byteAt(std::string_view bytes, std::size_t index) {
    return index < bytes.size() ? static_cast<unsigned char>(bytes[index]) : 0U;
}

Text fromWideUnits(std::string_view bytes, std::size_t unitSize, bool isBigEndian) {
    Text text;
    for (std::size_t start = 0; start + unitSize <= bytes.size(); start += unitSize) {
        char32_t unit = 0;
        for (std::size_t byte = 0; byte < unitSize; ++byte)
            unit |= byteAt(bytes, start + byte) << (8 * (isBigEndian ? unitSize - 1 - byte : byte));
        const bool completesPair = !text.empty() && (text.back() & ~0x3FFU) == 0xD800 && (unit & ~0x3FFU) == 0xDC00;
        if (completesPair) {
            text.back() = 0x10000 + ((text.back() & 0x3FF) << 10) + (unit & 0x3FF);
        } else {
            text += unit <= 0x10FFFF ? unit : 0xFFFD;
        }
    }
    return text;
}

Text fromWindows1252(std::string_view bytes) {
    constexpr TextView from0x80 = U"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
    Text text;
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        const char32_t byte = byteAt(bytes, index);
        text += byte >= 0x80 && byte < 0xA0 ? from0x80[byte - 0x80] : byte;
    }
    return text;
}

/// The characters that have no entry here keep their codes, in a private plane of Unicode.
char32_t fromXeroxCode(char32_t set, char32_t code) {
    constexpr char32_t privatePlane = 0xF0000;
    constexpr char32_t greekSet = 046;
    constexpr TextView latinFrom0xA0 =
        U" ¡¢£$¥ §¤‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿                ―¹®©™♪      ⅛⅜⅝⅞ΩÆÐªĦ ĲĿŁØŒºÞŦŊŉĸæđðħıĳŀłøœßþŧŋ ";
    constexpr TextView greekFrom0x40 = U"ϞΑΒ ΓΔΕϚϜΖΗΘΙΚΛΜΝΞΟΠϘΡΣ ΤΥΦΧΨΩϠ ϟαβϐγδεϛϝζηθικλμνξοπϙρσςτυφχψωϡ";
    if (set == 0 && code < 0x80) return code;
    const TextView table = set == 0 ? latinFrom0xA0 : set == greekSet ? greekFrom0x40 : U"";
    const std::size_t index = code - (set == 0 ? 0xA0 : 0x40);
    return index < table.size() && table[index] != U' ' ? table[index] : privatePlane + set * 256 + code;
}

/// Byte 255 and then a set's number shifts to that set; 255 255 0 shifts to two bytes a character.
Text fromXerox(std::string_view bytes) {
    constexpr char32_t shift = 0xFF;
    Text text;
    text.reserve(bytes.size());
    char32_t set = 0;
    bool isWide = false;
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        const char32_t byte = byteAt(bytes, index);
        if (byte == shift) {
            set = byteAt(bytes, ++index);
            isWide = set == shift;
            if (isWide) ++index;
        } else {
            text += isWide ? fromXeroxCode(byte, byteAt(bytes, ++index)) : fromXeroxCode(set, byte);
        }
    }
    return text;
}

bool isMedleysOwn(std::string_view bytes) {
    const std::string_view start = bytes.substr(0, 200);
    const bool hasHeader =
        start.find("FILECREATED") != std::string_view::npos || start.find("DEFINE-FILE-INFO") != std::string_view::npos;
    const bool hasXeroxBytes = bytes.find_first_of("\x06\x1E\xFF") != std::string_view::npos;
    return hasHeader && hasXeroxBytes && start.find("UTF-8") == std::string_view::npos;
}

Text decode(std::string_view bytes) {
    if (bytes.starts_with("\xEF\xBB\xBF")) return fromUtf8(bytes.substr(3));
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
        return fromWideUnits(bytes.substr(4), 4, bytes[0] == 0);
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
        return fromWideUnits(bytes.substr(2), 2, bytes[0] == '\xFE');
    if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0) &&
        (bytes[1] == 0) == (bytes[3] == 0)) {
        return fromWideUnits(bytes, 2, bytes[0] == 0);
    }
    if (utf8::is_valid(bytes.begin(), bytes.end())) return fromUtf8(bytes);
    return isMedleysOwn(bytes) ? fromXerox(bytes) : fromWindows1252(bytes);
}

}  // namespace

Text decodeSource(std::string_view bytes) {
    Text text = decode(bytes);
    std::size_t kept = 0;
    for (std::size_t index = 0; index < text.size(); ++index) {
        const bool isReturn = text[index] == U'\r';
        if (!isReturn || index + 1 == text.size() || text[index + 1] != U'\n')
            text[kept++] = isReturn ? U'\n' : text[index];
    }
    // DOS ended a file with control-Z.
    text.resize(kept > 0 && text[kept - 1] == U'\x1A' ? kept - 1 : kept);
    return text;
}

}  // namespace reprise
