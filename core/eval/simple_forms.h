#pragma once

#include "core/memory/value.h"

namespace reprise {

/// The body of EVAL. Compiling costs far more than running a small form once. So a form that is new, and is
/// one call on constants, variables and pure built-ins, is worked out directly. That changes nothing until the call;
/// at anything else, even an error, it is dropped and the form is compiled after all.
Value thenEvaluateSimply(Value form);

}  // namespace reprise
