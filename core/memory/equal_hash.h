#pragma once

#include "core/memory/value.h"

namespace reprise {

/// The same for EQUAL values. It looks at the start of a structure only, so that it ends on any.
std::size_t equalHash(Value value);

}  // namespace reprise
