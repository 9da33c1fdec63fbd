#pragma once

#include "ide/session/draft_shapes.h"

namespace reprise {

enum class Role : std::uint8_t { Plain, Bracket, Function, Keyword, Binding, Constant, String, Comment };

/// A role for each byte of the text.
std::vector<Role> rolesOf(const Draft& draft, const ShapeTable& shapes);

}  // namespace reprise
