#pragma once

#include <string>

#include "core/memory/lists.h"

// Where a name is spelled, in all the code that the user has: functions, macros, records, advice, loop operators
// and the forms of files.
namespace reprise {

enum class NameKind : std::uint8_t { Function, Variable, Field };

struct Spelling {
    Value cell;
    bool isCdr = false;  ///< As in (A . NAME).
    Value atom = NIL;    ///< The whole, if the name is only an operand in it, as in A+1.
    Value operand = NIL;

    Value get() const { return isCdr ? cdr(cell) : car(cell); }
    void set(Value name) const;
    bool operator==(const Spelling&) const = default;
};

/// One piece of code in which the name occurs.
struct Occurrences {
    Value owner;       ///< The name of the function, macro, record or file.
    const char* noun;  ///< "the macro"; empty for a function.
    Value code;
    RootedVector<Spelling> certain;

    /// In quoted data, or among the arguments of a macro or an NLAMBDA.
    RootedVector<Spelling> doubtful;

    bool isFunction() const { return *noun == '\0'; }
    std::string title() const;
};

RootedVector<Occurrences> occurrencesOf(Value name, NameKind kind);

}  // namespace reprise
