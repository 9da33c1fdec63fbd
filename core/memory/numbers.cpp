#include "core/memory/numbers.h"

#include <gmpxx.h>

#include <bit>
#include <cmath>
#include <future>
#include <thread>

#include <cstdlib>
#include "core/base/attention.h"
#include "core/base/errors.h"
#include "core/base/limits.h"
#include "core/memory/heap.h"

namespace reprise {
namespace {

class Bignum : public Object {
public:
    static constexpr Type tag = Type::Bignum;
    explicit Bignum(mpz_class number) : Object(tag), number(std::move(number)) {}
    std::size_t ownedBytes() const override { return mpz_size(number.get_mpz_t()) * sizeof(mp_limb_t); }

    const mpz_class number;
};

/// GMP's own way to fail is to abort. The temporaries of the operation that fails are not freed.
void* checkedForGmp(void* memory) {
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
}

[[maybe_unused]] const bool throwsFromGmp = [] {
    mp_set_memory_functions(
        [](std::size_t bytes) { return checkedForGmp(std::malloc(bytes)); },
        [](void* old, std::size_t, std::size_t bytes) { return checkedForGmp(std::realloc(old, bytes)); },
        [](void* memory, std::size_t) { std::free(memory); });
    return true;
}();

void requireBits(double bits) {
    if (bits <= static_cast<double>(limits::integerBits)) return;
    fail(ErrorKind::Overflow, NIL, "The result would be an integer of more than {} bits, which is the limit",
         limits::integerBits);
}

Value fromBig(mpz_class number) {
    if (number >= Value::smallMin && number <= Value::smallMax) return Value::small(number.get_si());
    requireBits(static_cast<double>(mpz_sizeinbase(number.get_mpz_t(), 2)));
    checkInterrupt();
    return make<Bignum>(std::move(number));
}

mpz_class toBig(Value number) {
    if (number.isSmall()) return static_cast<long>(number.asSmall());
    if (const auto* big = as<Bignum>(number)) return big->number;
    return std::trunc(toDouble(number));
}

/// GMP truncates. The processor rounds the top word, whose last bit is set if any that were dropped was.
double nearestDouble(const mpz_class& number) {
    constexpr std::size_t wordBits = 64;
    constexpr std::size_t beyondAnyDouble = 2048;
    const std::size_t dropped = std::max(mpz_sizeinbase(number.get_mpz_t(), 2), wordBits) - wordBits;
    const mpz_class top = abs(number) >> dropped;
    const std::uint64_t word = top.get_ui() | (mpz_scan1(number.get_mpz_t(), 0) < dropped ? 1U : 0U);
    return sgn(number) * std::ldexp(static_cast<double>(word), static_cast<int>(std::min(dropped, beyondAnyDouble)));
}

/// GMP cannot be interrupted, so work on this many bits goes to a thread that an interrupt can leave behind.
template <class Work>
auto interruptibly(double bits, Work work) {
    constexpr double leastSlowBits = 1 << 18;
    if (bits < leastSlowBits) return work();
    std::packaged_task<decltype(work())()> task(std::move(work));
    auto result = task.get_future();
    try {
        std::thread(std::move(task)).detach();
    } catch (const std::system_error&) {
        throw std::bad_alloc();
    }
    while (result.wait_for(std::chrono::milliseconds(5)) != std::future_status::ready) checkInterrupt();
    return result.get();
}

/// For an operation that is quick if either operand is short.
template <class Operation>
Value combineBig(Value left, Value right, Operation operation) {
    const auto bits = static_cast<double>(std::min(bitLength(left), bitLength(right)));
    return fromBig(
        interruptibly(bits, [operation, x = toBig(left), y = toBig(right)] { return mpz_class(operation(x, y)); }));
}

bool eitherIsFloat(Value left, Value right) {
    const bool leftIsFloat = requireNumber(left).isFloat();
    return requireNumber(right).isFloat() || leftIsFloat;
}
bool bothAreSmall(Value left, Value right) { return left.isSmall() && right.isSmall(); }

/// Whether the division should give zero instead; OVERFLOW sets the variable.
bool dividesByZeroQuietly(Value dividend, Value divisor) {
    if (signOf(divisor) != 0) return false;
    if (symbolOf("\\OVERFLOW"_s).value != T) return true;
    fail(ErrorKind::Overflow, divisor, "{} cannot be divided by zero", describe(dividend));
}

}  // namespace

Value makeInteger(std::int64_t number) {
    const bool fits = number >= Value::smallMin && number <= Value::smallMax;
    return fits ? Value::small(number) : fromBig(static_cast<long>(number));
}

Value makeFloat(double number) {
    if (!std::isfinite(number)) fail(ErrorKind::Overflow, NIL, "The result is too large for a floating-point number");
    return makeFiniteFloat(number);
}

Value requireNumber(Value value) {
    if (!isNumber(value)) fail(ErrorKind::NotANumber, value, "{} is not a number", describe(value));
    return value;
}

Value toInteger(Value number) { return requireNumber(number).isFloat() ? fromBig(toBig(number)) : number; }

double toDouble(Value number) {
    if (!isBignum(requireNumber(number))) return doubleIn(number);
    const double nearest = nearestDouble(as<Bignum>(number)->number);
    if (!std::isfinite(nearest)) fail(ErrorKind::Overflow, number, "{} is too large to float", describe(number));
    return nearest;
}

std::int64_t toInt64(Value number) {
    const Value integer = toInteger(number);
    if (!integer.isSmall()) fail(ErrorKind::IllegalArgument, number, "{} is too large here", describe(number));
    return integer.asSmall();
}

int compareNumbers(Value left, Value right) {
    if (bothAreSmall(left, right)) return left == right ? 0 : left.asSmall() < right.asSmall() ? -1 : 1;
    if (!eitherIsFloat(left, right)) return cmp(toBig(left), toBig(right));
    if (isBignum(left)) return cmp(toBig(left), toDouble(right));
    if (isBignum(right)) return -cmp(toBig(right), toDouble(left));
    const double difference = toDouble(left) - toDouble(right);
    return difference < 0 ? -1 : difference > 0 ? 1 : 0;
}

int signOf(Value number) { return compareNumbers(number, Value::small(0)); }

Value add(Value left, Value right) {
    if (bothAreSmall(left, right)) return makeInteger(left.asSmall() + right.asSmall());
    if (eitherIsFloat(left, right)) return makeFloat(toDouble(left) + toDouble(right));
    return fromBig(toBig(left) + toBig(right));
}

Value subtract(Value left, Value right) {
    if (bothAreSmall(left, right)) return makeInteger(left.asSmall() - right.asSmall());
    if (eitherIsFloat(left, right)) return makeFloat(toDouble(left) - toDouble(right));
    return fromBig(toBig(left) - toBig(right));
}

Value multiply(Value left, Value right) {
    std::int64_t product = 0;
    if (bothAreSmall(left, right) && !__builtin_mul_overflow(left.asSmall(), right.asSmall(), &product)) {
        return makeInteger(product);
    }
    if (eitherIsFloat(left, right)) return makeFloat(toDouble(left) * toDouble(right));
    return combineBig(left, right, std::multiplies());
}

Value quotient(Value dividend, Value divisor) {
    const bool floating = eitherIsFloat(dividend, divisor);
    if (dividesByZeroQuietly(dividend, divisor)) return floating ? makeFloat(0) : Value::small(0);
    if (bothAreSmall(dividend, divisor)) return makeInteger(dividend.asSmall() / divisor.asSmall());
    return floating ? makeFloat(toDouble(dividend) / toDouble(divisor)) : combineBig(dividend, divisor, std::divides());
}

Value remainder(Value dividend, Value divisor) {
    const bool floating = eitherIsFloat(dividend, divisor);
    if (dividesByZeroQuietly(dividend, divisor)) return dividend;
    if (bothAreSmall(dividend, divisor)) return Value::small(dividend.asSmall() % divisor.asSmall());
    if (floating) return makeFloat(std::fmod(toDouble(dividend), toDouble(divisor)));
    return combineBig(dividend, divisor, std::modulus());
}

Value bitwiseAnd(Value left, Value right) {
    return bothAreSmall(left, right) ? Value::small(left.asSmall() & right.asSmall())
                                     : fromBig(toBig(left) & toBig(right));
}

Value bitwiseOr(Value left, Value right) {
    return bothAreSmall(left, right) ? Value::small(left.asSmall() | right.asSmall())
                                     : fromBig(toBig(left) | toBig(right));
}

Value bitwiseXor(Value left, Value right) {
    return bothAreSmall(left, right) ? Value::small(left.asSmall() ^ right.asSmall())
                                     : fromBig(toBig(left) ^ toBig(right));
}

Value greatestCommonDivisor(Value left, Value right) {
    return combineBig(left, right, [](const mpz_class& x, const mpz_class& y) { return gcd(x, y); });
}

Value shiftLeft(Value integer, std::int64_t places) {
    if (places <= 0) {
        if (integer.isSmall()) return Value::small(integer.asSmall() >> std::min<std::int64_t>(-places, 63));
        return fromBig(toBig(integer) >> static_cast<mp_bitcnt_t>(-places));
    }
    if (signOf(integer) == 0) return Value::small(0);
    if (integer.isSmall() && places < 62) return multiply(integer, Value::small(std::int64_t{1} << places));
    requireBits(static_cast<double>(places));
    return fromBig(toBig(integer) << static_cast<mp_bitcnt_t>(places));
}

Value integerPower(Value base, Value exponent) {
    const mpz_class root = toBig(base);
    mpz_class power = toBig(exponent);
    if (abs(root) <= 1 && power > 2) power = 2 - power % 2;
    const double bits = abs(root) > 1 ? static_cast<double>(bitLength(base) - 1) * std::min(power.get_d(), 1e18) : 0;
    requireBits(bits);
    return fromBig(interruptibly(bits, [root, times = power.get_ui()] {
        mpz_class result;
        mpz_pow_ui(result.get_mpz_t(), root.get_mpz_t(), times);
        return result;
    }));
}

std::size_t bitLength(Value integer) {
    if (integer.isSmall())
        return static_cast<std::size_t>(std::bit_width(static_cast<std::uint64_t>(std::abs(integer.asSmall()))));
    const Value whole = toInteger(integer);
    return whole.isSmall() ? bitLength(whole) : mpz_sizeinbase(as<Bignum>(whole)->number.get_mpz_t(), 2);
}

Value integerFromDigits(const std::string& digits, int radix) {
    constexpr std::size_t digitsThatAlwaysFit = 11;
    if (digits.size() <= digitsThatAlwaysFit) return Value::small(std::strtoll(digits.c_str(), nullptr, radix));
    const double bits = static_cast<double>(digits.size() - 1) * std::log2(radix);
    requireBits(bits);
    return fromBig(interruptibly(bits, [digits, radix] { return mpz_class(digits, radix); }));
}

std::string integerDigits(Value integer, int radix) {
    if (integer.isSmall() && radix == 10) return std::to_string(integer.asSmall());
    // GMP writes capitals for a negative base.
    return interruptibly(static_cast<double>(bitLength(integer)),
                         [number = toBig(integer), radix] { return number.get_str(-radix); });
}

}  // namespace reprise
