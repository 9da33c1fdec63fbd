#include "core/syntax/number_syntax.h"

#include <charconv>
#include <cmath>

#include "core/base/errors.h"
#include "core/memory/lists.h"
#include "core/memory/numbers.h"
#include "core/memory/strings.h"

namespace reprise {
namespace {

enum class NumberShape : std::uint8_t { None, Decimal, Octal, Float };

std::size_t skipDigits(TextView& rest) {
    const std::size_t count = std::min(rest.find_first_not_of(U"0123456789"), rest.size());
    rest.remove_prefix(count);
    return count;
}

bool skipOneOf(TextView& rest, TextView characters) {
    const bool found = !rest.empty() && characters.find(rest.front()) != TextView::npos;
    if (found) rest.remove_prefix(1);
    return found;
}

NumberShape shapeOf(TextView token) {
    TextView rest = token;
    skipOneOf(rest, U"+-");
    std::size_t digits = skipDigits(rest);
    if (digits > 0 && rest.empty()) return NumberShape::Decimal;
    if (digits > 0 && rest == U"Q")
        return token.find_first_of(U"89") == TextView::npos ? NumberShape::Octal : NumberShape::None;
    if (skipOneOf(rest, U".")) digits += skipDigits(rest);
    if (digits == 0) return NumberShape::None;
    if (skipOneOf(rest, U"Ee")) {
        skipOneOf(rest, U"+-");
        if (skipDigits(rest) == 0) return NumberShape::None;
    }
    return rest.empty() ? NumberShape::Float : NumberShape::None;
}

std::string withoutPlus(TextView token) { return toUtf8(token.substr(token.front() == U'+' ? 1 : 0)); }

/// Nothing if it is beyond the floats, and so a symbol.
std::optional<double> floatOf(TextView token) {
    const std::string text = withoutPlus(token);
    double number = 0;
    const auto result = std::from_chars(text.data(), text.data() + text.size(), number);
    return result.ec == std::errc() ? std::optional(number) : std::nullopt;
}

std::size_t sizeOption(Value option, std::size_t otherwise) {
    const auto size = option ? static_cast<std::size_t>(std::max<std::int64_t>(toInt64(option), 0)) : otherwise;
    requireSequenceLength(size);
    return size;
}

struct Padding {
    bool withZeros = false;
    bool flushLeft = false;
};

std::string padded(std::string digits, Value width, Padding padding = {}) {
    const std::size_t missing = std::max(sizeOption(width, 0), digits.size()) - digits.size();
    if (padding.flushLeft) return digits.append(missing, ' ');
    return digits.insert(padding.withZeros && digits.starts_with('-') ? 1 : 0, missing, padding.withZeros ? '0' : ' ');
}

std::string fixText(Value options, Value number) {
    const std::int64_t radix = cadr(options) ? toInt64(cadr(options)) : 10;
    if (radix < 2 || radix > 36) failExpected(cadr(options), "a radix from 2 to 36");
    const Value integer = requireNumber(number).isFloat() ? toInteger(makeFloat(std::round(toDouble(number)))) : number;
    return padded(integerDigits(integer, static_cast<int>(radix)), car(options),
                  {.withZeros = caddr(options) != NIL, .flushLeft = car(cdddr(options)) != NIL});
}

std::string decimalText(double number, Value decimals) {
    if (!decimals) return floatText(number);
    // A tie rounds away from zero, as people do it, where the library would round to even.
    const double nudged = std::abs(number) < 1e13 ? std::nextafter(number, 2 * number) : number;
    const std::size_t count = std::min<std::size_t>(sizeOption(decimals, 0), 300);
    return fmt::format("{:#.{}f}", count < 13 ? nudged : number, count);
}

std::string floatFieldText(Value options, Value value) {
    double number = toDouble(value);
    if (const Value significant = cadr(cdddr(options))) {
        const std::size_t digits = std::clamp<std::size_t>(sizeOption(significant, 1), 1, 17);
        number = floatOf(fromUtf8(fmt::format("{:.{}e}", number, digits - 1))).value_or(number);
    }
    std::string exponentText;
    if (const std::size_t room = sizeOption(caddr(options), 0); room > 0) {
        const int exponent = number == 0 ? 0 : static_cast<int>(std::floor(std::log10(std::abs(number))));
        number /= std::pow(10.0, exponent);
        exponentText = fmt::format("E{:+0{}}", exponent, room - 1);
        if (exponentText.size() > room) std::erase(exponentText, '+');
    }
    return padded(decimalText(number, cadr(options)) + exponentText, car(options),
                  {.withZeros = car(cdddr(options)) != NIL});
}

}  // namespace

bool looksLikeNumber(TextView token) {
    const NumberShape shape = shapeOf(token);
    return shape == NumberShape::Float ? floatOf(token).has_value() : shape != NumberShape::None;
}

std::optional<Value> parseNumber(TextView token) {
    switch (shapeOf(token)) {
        case NumberShape::Decimal: return integerFromDigits(withoutPlus(token), 10);
        case NumberShape::Octal: return integerFromDigits(withoutPlus(token.substr(0, token.size() - 1)), 8);
        case NumberShape::Float:
            if (const auto number = floatOf(token)) return makeFloat(*number);
            break;
        case NumberShape::None: break;
    }
    return std::nullopt;
}

std::optional<Value> integerInRadix(TextView token, int radix) {
    const TextView digits = token.substr(token.starts_with(U'-') ? 1 : 0);
    const auto isValid = [&](char32_t digit) {
        const char32_t letter = upperCase(digit);
        const char32_t weight = isDigit(digit) ? digit - U'0' : letter >= U'A' ? letter - U'A' + 10 : U'Z';
        return weight < static_cast<char32_t>(radix);
    };
    if (radix < 2 || radix > 36 || digits.empty() || !std::all_of(digits.begin(), digits.end(), isValid))
        return std::nullopt;
    return integerFromDigits(toUtf8(token), radix);
}

Value atomFromText(TextView text) {
    const std::optional<Value> number = parseNumber(text);
    return number ? *number : intern(text);
}

std::string floatText(double number) {
    const std::string shortest = fmt::format("{}", number);
    const std::size_t exponent = shortest.find('e');
    std::string text = shortest.substr(0, exponent);
    if (text.find('.') == std::string::npos) text += ".0";
    return exponent == std::string::npos ? text : text + "E" + std::to_string(std::stoi(shortest.substr(exponent + 1)));
}

Text formatNumber(Value format, Value number) {
    const Value substitute = symbolOf("NILNUMPRINTFLG"_s).value;
    if (!number && substitute.isSymbol() && substitute) return fromUtf8(padded(utf8Name(substitute), cadr(format)));
    if (const auto* string = as<String>(substitute); !number && string != nullptr) {
        return fromUtf8(padded(toUtf8(string->view()), cadr(format)));
    }
    if (car(format) == "FIX"_s) return fromUtf8(fixText(cdr(format), number));
    if (car(format) == "FLOAT"_s) return fromUtf8(floatFieldText(cdr(format), number));
    failExpected(format, "a number format, such as (FIX 5) or (FLOAT 8 2)");
}

}  // namespace reprise
