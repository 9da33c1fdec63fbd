#pragma once

#include <string>

#include "core/eval/code.h"

namespace reprise {

/// A heading, a line for each instruction, and a line for each region. The same source gives the same text in any
/// session. The two instructions for RETEVAL that close every piece of code are left out.
std::string listingOf(const Code& code);

}  // namespace reprise
