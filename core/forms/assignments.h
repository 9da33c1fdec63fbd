#pragma once

#include "core/memory/value.h"

namespace reprise {

/// Spells X_1, X_ 1 and X _1 as the three elements X _ 1.
Value splitAssignments(Value list);

}  // namespace reprise
