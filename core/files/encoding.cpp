#include "core/files/encoding.h"

#include <utf8.h>

#include <algorithm>

#include <utility>
#include "core/base/errors.h"

namespace reprise {
namespace {

using namespace std::string_view_literals;

constexpr TextView windowsFrom0x80 = U"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

/// A stretch of one of Xerox's character sets. A space marks a code that has no character here.
struct XeroxCodes {
    char32_t set;
    char32_t first;
    TextView characters;
};

constexpr std::array<XeroxCodes, 5> xeroxCodes{{
    {0, 0xA0, U" ¡¢£$¥ §¤‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿                ―¹®©™♪      ⅛⅜⅝⅞ΩÆÐªĦ ĲĿŁØŒºÞŦŊŉĸæđðħıĳŀłøœßþŧŋ "},
    {046, 0x40, U"ϞΑΒ ΓΔΕϚϜΖΗΘΙΚΛΜΝΞΟΠϘΡΣ ΤΥΦΧΨΩϠ ϟαβϐγδεϛϝζηθικλμνξοπϙρσςτυφχψωϡ"},
    {047, 0x21, U"АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯҐЂЃЄЅІЇЈЉЊЋЌЎ  абвгдеёжзийклмнопрстуфхцчшщъыьэюя"},
    {0361, 0x21, U"ÀÁÂÃĀĂÄÅĄĆĈĊÇČĎÈÉÊĒĖËĘĚǴĜĞĠĢĤÌÍÎĨĪİÏĮĴĶĹĻĽŃÑŅŇÒÓÔÕŌÖŐŔŖŘŚŜŞŠŢŤÙÚÛŨŪŬÜŮŰŲŴỲÝŶŸŹŻŽ"},
    {0361, 0xA1, U"àáâãāăäåąćĉċçčďèéêēėëęěǵĝğġģĥìíîĩī ïįĵķĺļľńñņňòóôõōöőŕŗřśŝşšţťùúûũūŭüůűųŵỳýŷÿźżž"},
}};

/// The other characters keep their codes, in a private plane of Unicode.
constexpr char32_t privatePlane = 0xF0000;

/// This byte and then a set's number shifts to that set; twice and then 0, to two bytes a character.
constexpr char32_t xeroxShift = 0xFF;

char32_t fromXeroxCode(char32_t set, char32_t code) {
    if (set == 0 && code < 0x80) return code;
    for (const XeroxCodes& codes : xeroxCodes) {
        const std::size_t index = code - codes.first;
        if (set == codes.set && index < codes.characters.size() && codes.characters[index] != U' ')
            return codes.characters[index];
    }
    return privatePlane + set * 256 + code;
}

/// The set and the code, as one number.
std::optional<char32_t> toXeroxCode(char32_t character) {
    if (character < 0x80) return character;
    if (character >= privatePlane && character <= privatePlane + 0xFFFF) return character - privatePlane;
    for (const XeroxCodes& codes : xeroxCodes) {
        if (const std::size_t index = codes.characters.find(character); index != TextView::npos)
            return codes.set * 256 + codes.first + static_cast<char32_t>(index);
    }
    return std::nullopt;
}

std::optional<char32_t> toWindowsCode(char32_t character) {
    if (const std::size_t index = windowsFrom0x80.find(character); index != TextView::npos)
        return 0x80 + static_cast<char32_t>(index);
    return character < 0x80 || (character >= 0xA0 && character <= 0xFF) ? std::optional(character) : std::nullopt;
}

char32_t byteAt(std::string_view bytes, std::size_t index) {
    return index < bytes.size() ? static_cast<unsigned char>(bytes[index]) : 0U;
}

bool startsWithHeader(std::string_view bytes) {
    const std::string_view start = bytes.substr(0, 200);
    const std::size_t word = std::min(start.find("FILECREATED"), start.find("DEFINE-FILE-INFO"));
    return word != std::string_view::npos && start.substr(0, word).find(';') == std::string_view::npos;
}

bool hasXeroxBytes(std::string_view bytes) { return bytes.find_first_of("\x06\x1E\xFF") != std::string_view::npos; }

}  // namespace

EncodedText::EncodedText(std::string bytes) : bytes_(std::move(bytes)) {
    text_.reserve(bytes_.size());
    offsets_.reserve(bytes_.size() + 1);
    decode();
    offsets_.push_back(static_cast<std::uint32_t>(bytes_.size()));
    unifyLineEnds();
}

bool EncodedText::isDeclaredUtf8() const {
    const TextView start = TextView(text_).substr(0, 1000);
    return start.substr(0, start.find(U"FILECREATED")).find(U"UTF-8") != TextView::npos;
}

void EncodedText::add(char32_t character, std::size_t offset) {
    text_ += character;
    offsets_.push_back(static_cast<std::uint32_t>(offset));
}

void EncodedText::decode() {
    const std::string_view bytes = bytes_;
    if (bytes.starts_with("\xEF\xBB\xBF")) return decodeUtf8(3);
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return decodeWide(4, 4);
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return decodeWide(2, 2);
    if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0) &&
        (bytes[1] == 0) == (bytes[3] == 0)) {
        return decodeWide(0, 2);
    }
    const bool isForMedley = startsWithHeader(bytes) && bytes.substr(0, 200).find("UTF-8") == std::string_view::npos;
    const bool isAscii = std::ranges::none_of(bytes, [](char byte) { return (byte & 0x80) != 0; });
    if (!(isAscii && isForMedley) && utf8::is_valid(bytes.begin(), bytes.end())) return decodeUtf8(0);
    if (isForMedley && (isAscii || hasXeroxBytes(bytes))) return decodeXerox();
    encoding_ = Encoding::Windows1252;
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        const char32_t byte = byteAt(bytes, index);
        add(byte >= 0x80 && byte < 0xA0 ? windowsFrom0x80[byte - 0x80] : byte, index);
    }
}

void EncodedText::decodeUtf8(std::size_t start) {
    text_ = fromUtf8(std::string_view(bytes_).substr(start));
    for (const char32_t character : text_) {
        offsets_.push_back(static_cast<std::uint32_t>(start));
        start += character < 0x80 || isStrayByte(character) ? 1U
                 : character < 0x800                        ? 2U
                 : character < 0x10000                      ? 3U
                                                            : 4U;
    }
}

void EncodedText::decodeWide(std::size_t start, std::size_t unitSize) {
    encoding_ = Encoding::Wide;
    unitSize_ = unitSize;
    isBigEndian_ = bytes_[0] == 0 || bytes_[0] == '\xFE';
    for (; start + unitSize <= bytes_.size(); start += unitSize) {
        char32_t unit = 0;
        for (std::size_t byte = 0; byte < unitSize; ++byte)
            unit |= byteAt(bytes_, start + byte) << (8 * (isBigEndian_ ? unitSize - 1 - byte : byte));
        const bool completesPair = !text_.empty() && (text_.back() & ~0x3FFU) == 0xD800 && (unit & ~0x3FFU) == 0xDC00;
        if (completesPair) {
            text_.back() = 0x10000 + ((text_.back() & 0x3FF) << 10) + (unit & 0x3FF);
        } else {
            add(unit <= 0x10FFFF ? unit : 0xFFFD, start);
        }
    }
}

/// A shift back to set 0 goes with the character before it, so that every token begins and ends in that set.
void EncodedText::decodeXerox() {
    encoding_ = Encoding::Xerox;
    char32_t set = 0;
    for (std::size_t index = 0, start = 0; index < bytes_.size(); ++index) {
        const char32_t byte = byteAt(bytes_, index);
        if (byte == xeroxShift) {
            set = byteAt(bytes_, ++index);
            if (set == xeroxShift) ++index;
            continue;
        }
        const std::size_t offset = set == 0 ? index : start;
        add(set == xeroxShift ? fromXeroxCode(byte, byteAt(bytes_, ++index)) : fromXeroxCode(set, byte), offset);
        start = index + 1;
    }
}

/// New lines will end as most of the old ones do.
void EncodedText::unifyLineEnds() {
    std::array<std::pair<std::size_t, TextView>, 3> counts{{{0, U"\n"}, {0, U"\r"}, {0, U"\r\n"}}};
    std::size_t kept = 0;
    for (std::size_t index = 0; index < text_.size(); ++index, ++kept) {
        const char32_t character = text_[index];
        const bool isPair = character == U'\r' && text_[index + 1] == U'\n';
        if (character == U'\r' || character == U'\n') ++counts[isPair ? 2 : character == U'\r' ? 1 : 0].first;
        text_[kept] = character == U'\r' ? U'\n' : character;
        offsets_[kept] = offsets_[index];
        if (isPair) ++index;
    }
    offsets_[kept] = offsets_.back();
    // DOS ended a file with control-Z.
    if (kept > 0 && text_[kept - 1] == U'\x1A') --kept;
    text_.resize(kept);
    offsets_.resize(kept + 1);
    lineEnd_ = std::ranges::max_element(counts, {}, [](const auto& count) { return count.first; })->second;
}

std::string EncodedText::encoded(TextView text, const std::string& path) const {
    Text lines;
    for (const char32_t character : text) character == U'\n' ? lines += lineEnd_ : lines += character;
    if (encoding_ == Encoding::Utf8) return toUtf8(lines);
    std::string bytes;
    const auto addUnit = [&](char32_t unit) {
        for (std::size_t byte = 0; byte < unitSize_; ++byte)
            bytes += static_cast<char>(unit >> (8 * (isBigEndian_ ? unitSize_ - 1 - byte : byte)));
    };
    // A needless shift keeps a file that has none of Xerox's marks from being taken for Windows-1252.
    bool needsMark = encoding_ == Encoding::Xerox && !hasXeroxBytes(bytes_);
    char32_t set = 0;
    for (const char32_t character : lines) {
        const auto code = encoding_ == Encoding::Wide    ? character
                          : encoding_ == Encoding::Xerox ? toXeroxCode(character)
                                                         : toWindowsCode(character);
        if (!code) {
            fail(ErrorKind::IllegalArgument, NIL,
                 "The file {} is in {}, in which Reprise cannot write {}. Make that character with (CHARACTER {}). "
                 "Nothing has been written",
                 path, encoding_ == Encoding::Xerox ? "the Xerox character code" : "Windows-1252",
                 toUtf8({&character, 1}), static_cast<std::uint32_t>(character));
        }
        if (encoding_ == Encoding::Xerox &&
            (*code >> 8U != set || (*code >= 0x80 && std::exchange(needsMark, false)))) {
            addUnit(xeroxShift);
            addUnit(set = *code >> 8U);
        }
        const bool needsPair = unitSize_ == 2 && *code > 0xFFFF;
        if (needsPair) addUnit(0xD800 + ((*code - 0x10000) >> 10U));
        addUnit(needsPair ? 0xDC00 + (*code & 0x3FFU) : *code);
    }
    return set == 0 ? bytes : bytes.append("\xFF\0"sv);
}

std::string EncodedText::bytesFor(const SplicedText& fresh, const std::string& path) const {
    const auto joined = [&](const std::vector<SplicedText::Kept>& stretches) {
        std::string bytes = bytes_.substr(0, offsets_.front());
        std::size_t done = 0;
        for (const auto& [span, source] : stretches) {
            bytes += encoded(TextView(fresh.text).substr(done, span.begin - done), path);
            bytes.append(bytes_, offsets_[source], offsets_[source + span.end - span.begin] - offsets_[source]);
            done = span.end;
        }
        return bytes + encoded(TextView(fresh.text).substr(done), path) + bytes_.substr(offsets_.back());
    };
    if (std::string bytes = joined(fresh.kept); EncodedText(bytes).text() == fresh.text) return bytes;
    // Xerox's two bytes a character cannot be entered in the middle.
    if (std::string bytes = joined({}); EncodedText(bytes).text() == fresh.text) return bytes;
    fail(ErrorKind::IllegalArgument, NIL,
         "The new text of {} would not read back, as a carriage return in a string or name does not. Make such a "
         "character with CHARACTER. Nothing has been written",
         path);
}

}  // namespace reprise
