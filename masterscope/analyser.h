#pragma once

#include <vector>

#include "core/memory/watchers.h"
#include "masterscope/relation.h"

namespace reprise {

/// Every reference that the definition of `name`, or with NIL a form, makes.
/// `watcher`, unless null, comes to depend on the macros,
/// records and templates that this rests on. Macros are expanded, and whatever they store is put back.
std::vector<Reference> analyse(Value source, Value name, Watcher* watcher);

/// The position from 0, at each depth, of the element that a reference's `position` counts to.
std::vector<std::size_t> pathAtPosition(Value source, std::uint32_t position);

/// The element at the end of such a path.
Value elementAt(Value source, std::span<const std::size_t> path);

}  // namespace reprise
