#pragma once

#include "core/memory/value.h"

// A template says what a function does with each argument (IRM, chapter 19):
//
//   NIL      not evaluated      EVAL      evaluated      EFFECT, TEST, RETURN      evaluated, and how it is used
//   SET      a variable that is set          SMASH     evaluated, and its value changed in place
//   BIND     a variable that is bound        PROP      evaluated; if quoted, a property name
//   FUNCTION called now                      FUNCTIONAL  a function for later        CALL  a function's name
//   FETCH, REPLACE, RECORD, CREATE  a name of that kind            (...)  a list, described likewise
//   .. x     any number of x, leaving enough for what follows
namespace reprise {

/// The user's template for a name, or else the built-in one; or NIL.
Value templateOf(Value name);

/// Whether calls of it are too common to list.
bool isPrimitive(Value name);

}  // namespace reprise
