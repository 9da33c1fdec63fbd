#pragma once

#include <functional>

#include "core/memory/value.h"

// Three-way merging of lists, so that one change can be taken back from under later ones.
namespace reprise {

enum class ListMeaning : std::uint8_t {
    Text,     ///< An element in the place of another is a change of it.
    Entries,  ///< Each element stands for itself; so does each element of a group such as (FNS A B).
};

/// Whether a list inside the current version has been made since the base, and so is no change of one of its parts.
using IsNewList = std::function<bool(Value)>;

struct Merged {
    Value value;
    bool losesLaterChange = false;
};

/// `current`, changed as `base` would be to become `wanted`. It may share parts with all three.
Merged merged(Value base, Value wanted, Value current, ListMeaning meaning, const IsNewList& isNew = nullptr);

}  // namespace reprise
