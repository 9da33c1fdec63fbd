#pragma once

#include <ctime>
#include <string>

#include "core/memory/value.h"

namespace reprise {

/// As DATE writes it. `keys` is what DATEFORMAT was given.
std::string dateText(std::time_t time, Value keys = NIL);

}  // namespace reprise
