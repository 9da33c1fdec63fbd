#pragma once

#include "ide/session/drafts/draft_typing.h"

// Changes that move the text of whole expressions, and leave the lines around them as they are.
namespace reprise {

/// Its later lines keep their places relative to the first.
std::string movedToColumn(const Draft& draft, std::size_t node, std::size_t column);

/// Two elements of one list, the earlier first, change places with their comments; unless those have no place there.
std::optional<std::string> withSwapped(const Draft& draft, std::size_t first, std::size_t second);
std::string withDuplicate(const Draft& draft, std::size_t node);

/// Puts a ; before each line of the current expression, or takes it from the comment lines at the caret.
TextEdit commentedOutOrIn(const Draft& draft, TextSpan selection, const ShapeTable& shapes);

}  // namespace reprise
