#pragma once

#include <optional>

#include "core/base/errors.h"
#include "core/library/library.h"
#include "core/memory/barrier.h"
#include "core/memory/lists.h"
#include "core/memory/numbers.h"
#include "core/memory/strings.h"

// What the files of built-ins have in common: checking and converting arguments.
namespace reprise {

template <class Class>
Class& require(Value value, std::string_view expected, ErrorKind kind = ErrorKind::IllegalArgument) {
    if (!is<Class>(value)) failExpected(value, expected, kind);
    return *as<Class>(value);
}

/// The value itself if the test holds, as Interlisp's predicates like to answer.
inline Value valueIf(bool holds, Value value) { return holds ? value : NIL; }

inline std::int64_t integerOr(Value value, std::int64_t otherwise) { return value ? toInt64(value) : otherwise; }

/// A count that is not negative and not too long for an array or a string.
std::size_t requireLength(Value count);
char32_t requireCharacterCode(Value code);

/// The symbol or digit that is that one character.
Value characterAtom(char32_t character);

/// A character given as its code, or as the first of a name.
char32_t characterOf(Value codeOrName);

/// The print name of a value: PRIN2's for `table` if `readable`, and otherwise PRIN1's.
/// It is not copied from a string or a symbol, so use it before any of those can change.
class PrintName {
public:
    explicit PrintName(Value value, Value readable = NIL, Value table = NIL);
    PrintName(const PrintName&) = delete;
    PrintName& operator=(const PrintName&) = delete;
    ~PrintName() = default;

    TextView text() const { return view_; }

private:
    std::array<char32_t, 20> digits_;  ///< Room for any small integer.
    Text own_;
    TextView view_;
};

/// The index of character number `position`, which counts from 1, or from the end if negative.
std::optional<std::size_t> characterIndex(std::int64_t position, std::size_t size);

/// The index and the size of characters `first` to `last`; nothing if there are none such.
std::optional<std::pair<std::size_t, std::size_t>> characterRange(Value first, Value last, std::size_t size);

/// What a case array, or NIL for none, makes of a character.
char32_t throughCaseArray(Value caseArray, char32_t character);

/// Sets a system variable unless `value` is NIL, and returns what it was.
Value exchangeSetting(Value variable, Value value);

}  // namespace reprise
