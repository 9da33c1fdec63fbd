#pragma once

#include <functional>

#include "core/memory/lists.h"

namespace reprise {

/// The other symbols that differ from this one only in letter case.
std::vector<Value> caseVariantsOf(Value name);

/// The one of them that is known, if exactly one is; otherwise NIL.
Value onlyCaseVariant(Value name, const std::function<bool(Value)>& isKnown);

}  // namespace reprise
