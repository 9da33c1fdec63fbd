#pragma once

#include <span>

#include "core/base/tagged_word.h"

namespace reprise {

/// Store into a cell directly only while building it; otherwise use setCar and setCdr.
struct alignas(16) Cons {
    Value car;
    Value cdr;
};

constexpr std::uintptr_t symbolBytes = 112;
constexpr Value T = Value::fromBits(symbolBytes);
constexpr Value NOBIND = Value::fromBits(2 * symbolBytes);

using Args = std::span<const Value>;

constexpr Value truth(bool condition) { return condition ? T : NIL; }

/// The halves of a list, and NIL for anything else.
inline Value car(Value list) { return list.isCons() ? list.asCons()->car : NIL; }
inline Value cdr(Value list) { return list.isCons() ? list.asCons()->cdr : NIL; }
inline Value caar(Value list) { return car(car(list)); }
inline Value cadr(Value list) { return car(cdr(list)); }
inline Value cdar(Value list) { return cdr(car(list)); }
inline Value cddr(Value list) { return cdr(cdr(list)); }
inline Value caddr(Value list) { return car(cddr(list)); }
inline Value cdddr(Value list) { return cdr(cddr(list)); }

}  // namespace reprise
