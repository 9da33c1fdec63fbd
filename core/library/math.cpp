// Powers, logarithms, angles and random numbers.
#include <cmath>
#include <numbers>
#include <random>

#include "core/library/arguments.h"
#include "core/memory/undoable_setting.h"

namespace reprise {
namespace {

constexpr double degree = std::numbers::pi / 180;

/// Its whole state is one number, which RANDSET can give out and take back.
std::minstd_rand::result_type randomState = 1;

std::uint64_t randomBits() {
    randomState = std::minstd_rand(randomState)();
    return std::uint64_t{randomState} * 0x9E3779B97F4A7C15U >> 34;
}

constexpr int bitsADraw = 30;

Value randomBetween(Value lower, Value upper) {
    if (!lower && !upper) return Value::small(randomBits() & UINT16_MAX);
    if (!lower) lower = Value::small(0);
    if (!isInteger(lower) || !isInteger(upper)) {
        const double fraction =
            std::ldexp(static_cast<double>(randomBits() << bitsADraw | randomBits()), -2 * bitsADraw);
        return makeFloat(toDouble(lower) + fraction * (toDouble(upper) - toDouble(lower)));
    }
    if (compareNumbers(lower, upper) > 0) std::swap(lower, upper);
    const Value range = add(subtract(upper, lower), Value::small(1));
    // A draw more than the range needs makes the bias of the remainder negligible.
    Value drawn = Value::small(0);
    for (std::size_t bits = 0; bits < bitLength(range) + bitsADraw; bits += bitsADraw) {
        drawn = add(shiftLeft(drawn, bitsADraw), Value::small(randomBits()));
    }
    return add(lower, remainder(drawn, range));
}

Value currentRandomState() { return list(Value::small(randomState)); }

void seedRandom(Value state) {
    randomState =
        state == T ? std::random_device()() : static_cast<std::uint32_t>(toInt64(state.isCons() ? car(state) : state));
}

Value setRandomState(Value state) {
    if (state) {
        beforeChangingSetting("RANDSET"_s, currentRandomState, seedRandom);
        seedRandom(state);
    }
    return currentRandomState();
}

Value power(Value base, Value exponent) {
    if (isInteger(base) && isInteger(exponent) && signOf(exponent) >= 0) return integerPower(base, exponent);
    const double result = std::pow(toDouble(base), toDouble(exponent));
    if (std::isnan(result))
        fail(ErrorKind::IllegalArgument, base, "The negative number {} has no power {}", describe(base),
             describe(exponent));
    return makeFloat(result);
}

double within(Value number, double lowest, double highest, std::string_view expected) {
    const double value = toDouble(number);
    if (value < lowest || value > highest) failExpected(number, expected);
    return value;
}

/// In degrees, whole right angles come out exactly.
double sine(Value angle, Value inRadians, double phase) {
    if (inRadians) return phase == 0 ? std::sin(toDouble(angle)) : std::cos(toDouble(angle));
    const double degrees = std::fmod(toDouble(angle) + phase, 360);
    return std::fmod(degrees, 180) == 0
               ? 0
               : static_cast<double>(std::sin(degrees * std::numbers::pi_v<long double> / 180));
}

Value angleOf(double radians, Value inRadians) { return makeFloat(inRadians ? radians : radians / degree); }
double sineOrCosine(Value number) { return within(number, -1, 1, "between -1 and 1"); }

const Declaration mathRows[] = {
    {"EXPT", "A N", "A to the power N.", power},
    {"SQRT", "N", "The square root, as a float.",
     [](Value n) { return makeFloat(std::sqrt(within(n, 0, HUGE_VAL, "zero or more"))); }},
    {"LOG", "X", "The natural logarithm.",
     [](Value x) { return makeFloat(std::log(within(x, 5e-324, HUGE_VAL, "more than zero"))); }},
    {"ANTILOG", "X", "e to the power X.", [](Value x) { return makeFloat(std::exp(toDouble(x))); }},
    {"SIN", "X RADIANSFLG", "The sine of X degrees, or radians.",
     [](Value x, Value inRadians) { return makeFloat(sine(x, inRadians, 0)); }},
    {"COS", "X RADIANSFLG", "The cosine of X degrees, or radians.",
     [](Value x, Value inRadians) { return makeFloat(sine(x, inRadians, 90)); }},
    {"TAN", "X RADIANSFLG", "The tangent of X degrees, or radians.",
     [](Value x, Value inRadians) { return makeFloat(sine(x, inRadians, 0) / sine(x, inRadians, 90)); }},
    {"ARCSIN", "X RADIANSFLG", "The angle whose sine is X.",
     [](Value x, Value inRadians) { return angleOf(std::asin(sineOrCosine(x)), inRadians); }},
    {"ARCCOS", "X RADIANSFLG", "The angle whose cosine is X.",
     [](Value x, Value inRadians) { return angleOf(std::acos(sineOrCosine(x)), inRadians); }},
    {"ARCTAN", "X RADIANSFLG", "The angle whose tangent is X.",
     [](Value x, Value inRadians) { return angleOf(std::atan(toDouble(x)), inRadians); }},
    {"ARCTAN2", "Y X RADIANSFLG", "The angle of the point (X, Y), from -180 to 180.",
     [](Value y, Value x, Value inRadians) { return angleOf(std::atan2(toDouble(y), toDouble(x)), inRadians); }},
    {"RAND", "LOWER UPPER", "A random number from LOWER to UPPER; an integer if both are.", randomBetween},
    {"RANDSET", "X", "Returns RAND's state, after setting it to X, or with T to a fresh one.", setRandomState},
};

}  // namespace

void defineMathBuiltins() {
    defineBuiltins("Numbers", mathRows);
    seedRandom(T);
}

}  // namespace reprise
