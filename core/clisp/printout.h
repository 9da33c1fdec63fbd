#pragma once

#include "core/memory/value.h"

namespace reprise {

/// (printout file command...) becomes calls of the printing functions (IRM, chapter 25).
Value translatePrintout(Value form);

}  // namespace reprise
