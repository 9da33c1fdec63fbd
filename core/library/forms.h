#pragma once

#include "core/memory/value.h"

namespace reprise {

/// A form that is true when `form` is false.
Value negatedForm(Value form);

}  // namespace reprise
