#pragma once

#include <unordered_set>

#include "ide/session/draft.h"

namespace reprise {

enum class Role : std::uint8_t { Plain, Bracket, Function, Keyword, Binding, Constant, String, Comment };

/// A role for each byte of the text. The keywords are in upper case.
std::vector<Role> rolesOf(const Draft& draft, const std::unordered_set<std::string>& keywords);

}  // namespace reprise
