#pragma once

#include <optional>

#include "core/memory/watchers.h"

// Macros and CLISP: one step from a form to another that means the same. The form is never changed.
// The compiler and Masterscope share this.
namespace reprise {

inline bool isComment(Value form) { return car(form) == "*"_s; }

/// While one exists, `watcher` comes to depend on the macros and declarations that translations read.
class TranslatingFor {
public:
    explicit TranslatingFor(Watcher* watcher);
    ~TranslatingFor();
    TranslatingFor(const TranslatingFor&) = delete;
    TranslatingFor& operator=(const TranslatingFor&) = delete;

private:
    Watcher* outer_;
};

/// How a translation reads a property.
Value steeringProperty(Value name, Value property);

bool isClispWord(Value name);

/// Whether a form that starts with this can be compiled.
bool isKnownOperator(Value head);

/// Whether the name is defined as a list that starts with no word that a definition can start with.
bool hasBadLambdaWord(Value name);

/// Nothing if the form's first element has no macro, or the macro declines.
std::optional<Value> expandMacro(Value form);

std::optional<Value> translateClisp(Value form);

/// Expands a macro or translates CLISP. The first element's definition, if it has one, is not looked at.
std::optional<Value> translate(Value form);

/// A variable for a translation to bind, which no user's code can name.
Value temporaryVariable();

/// One form that evaluates all of `forms`.
Value prognOf(Value forms);

}  // namespace reprise
