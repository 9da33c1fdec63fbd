#pragma once

#include "core/debug/breaks.h"

namespace reprise {

/// Returns false if the input is no command of a break.
bool runBreakCommand(Break& held, Value input);

/// Runs the first of the commands and forms that BREAK1 was given, and returns the rest.
Value runListedCommand(Break& held, Value commands);

}  // namespace reprise
