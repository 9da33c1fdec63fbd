#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/memory/value.h"

// The functions of Interlisp that Reprise lacks, from resources/unprovided.txt. It is read when first asked about.
namespace reprise {

struct UnprovidedGroup {
    std::string_view kind;  ///< Such as "display" or "processes".
    std::string_view reason;
    std::vector<std::string_view> names;
};

std::span<const UnprovidedGroup> unprovidedGroups();

/// The group that has the name, in any letter case; or null. It does not ask whether the user has defined it.
const UnprovidedGroup* unprovidedGroupOf(Value name);

/// The text of the table, which the build makes part of the program.
std::string_view unprovidedSource();

}  // namespace reprise
