#pragma once

#include "ide/session/drafts/draft_shapes.h"

namespace reprise {

enum class Role : std::uint8_t { Plain, Bracket, Function, Keyword, Binding, Constant, String, Comment };

/// A role for each byte of that part of the text, or of all.
std::vector<Role> rolesOf(const Draft& draft, const ShapeTable& shapes, TextSpan wanted = {0, SIZE_MAX});

}  // namespace reprise
