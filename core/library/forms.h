#pragma once

#include "core/memory/value.h"

namespace reprise {

/// A form that is true when `form` is false.
Value negatedForm(Value form);

/// Whether an argument list needs more than one variable for each argument: it has &OPTIONAL, &REST,
/// &KEY or &AUX, or ends in a dotted name.
bool isExtendedArgumentList(Value names);

}  // namespace reprise
