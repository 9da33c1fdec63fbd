#pragma once

#include <initializer_list>

#include "core/memory/value.h"

// Running Lisp from C++. An error arrives as a LispError, after the Lisp frames above have been unwound.
// A GO, RETURN or RETFROM that aims past the caller passes through it as an exception of its own.
namespace reprise {

Value evaluate(Value form);

/// `function` is a name or a definition. The arguments are not evaluated.
Value apply(Value function, Value arguments);
Value call(Value function, std::initializer_list<Value> arguments);

// A built-in that ends by running Lisp code returns one of these instead, so that the new frame goes on
// the machine's stack with no C++ under it.
Value thenEvaluate(Value form);
Value thenApply(Value function, Value arguments);

}  // namespace reprise
