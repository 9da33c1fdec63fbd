#pragma once

#include <vector>

#include "core/memory/equality.h"

// Searching, copying and substituting in whole structures. On structure that is circular or too deep,
// each of these fails; none of them hangs.
namespace reprise {

Value copyTree(Value tree);

enum class UnchangedParts : std::uint8_t { Shared, Copied };

/// Replaces each atom that is a key of the association list `pairs`.
Value substitute(Value pairs, Value tree, UnchangedParts unchanged = UnchangedParts::Shared);

/// Whether `atom` is an element of `tree` at any depth, or `tree` itself.
bool occursIn(Value atom, Value tree);

/// The position from 0 at each depth of that very list within `tree`; empty if it is not there.
std::vector<std::size_t> pathToForm(Value tree, Value form);

/// Whether it is too large or too deep to walk as a tree. It may be circular, or small but heavily shared.
bool isVast(Value tree);

/// Whether some cell of `tree` can be reached from itself.
bool isCircular(Value tree);

}  // namespace reprise
