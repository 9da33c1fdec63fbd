#pragma once

#include "ide/session/drafts/draft_parts.h"

// The text with which a new function starts. It has the blanks NAME, ARGS and BODY, in the letter case of the rest.
namespace reprise {

/// In the manner of a part of a text that defines a function, to go beside it; nothing for any other part.
std::optional<std::string> templateBeside(const Draft& draft, const FilePart& part);

/// A whole form, in the manner of the last function of the text. A name that is given fills its blank.
std::optional<std::string> templateLike(const Draft& draft, const std::string& name);

/// The paths of the blanks that are left in a template, which starts at that position. That of the arguments leads
/// to their list.
std::vector<Path> blanksAt(const Draft& draft, std::size_t position);

}  // namespace reprise
