#pragma once

#include "ide/session/drafts/draft_shapes.h"

// Moving about a draft by expressions. Each function takes the selection, and gives the next one.
namespace reprise {

TextSpan nextExpression(const Draft& draft, TextSpan selection);
TextSpan previousExpression(const Draft& draft, TextSpan selection);

/// The current expression if it is not yet selected; else the one around it.
TextSpan enclosingExpression(const Draft& draft, TextSpan selection);

/// The first element of the current list.
TextSpan innerExpression(const Draft& draft, TextSpan selection);

/// The words of the first comment of either kind, with those of the lines that continue it; or else of a string that
/// stands where a comment would.
std::string firstCommentIn(const Draft& draft);

/// One step of the path to the current expression.
struct Crumb {
    std::string label;
    TextSpan span;
};

/// The lists around the selection, outermost first, which is called `name`.
std::vector<Crumb> crumbsOf(const Draft& draft, TextSpan selection, const std::string& name, const ShapeTable& shapes);

}  // namespace reprise
