#pragma once

#include "ide/session/drafts/draft_shapes.h"

// What each key does to a draft. From a well-formed draft, every edit here leads to another.
namespace reprise {

struct TextEdit {
    TextSpan span;
    std::string replacement;
    TextSpan selection;  ///< Afterwards.
    std::string remark;  ///< Why the key was refused, or what was repaired.
};

/// One typed character, or what an input method has composed.
TextEdit typed(const Draft& draft, TextSpan selection, std::string_view characters, const ShapeTable& shapes);
TextEdit pasted(const Draft& draft, TextSpan selection, std::string_view text);

enum class Side : std::uint8_t { Before, After };
enum class Extent : std::uint8_t { Character, RestOfAtom };

/// Deletes the selection, or without one that much beside the caret.
TextEdit erased(const Draft& draft, TextSpan selection, Side side, Extent extent = Extent::Character);

TextEdit brokenLine(const Draft& draft, TextSpan selection, const ShapeTable& shapes);

/// Indents the line of the caret.
TextEdit indented(const Draft& draft, std::size_t caret, const ShapeTable& shapes);

/// Indents each line that starts inside the span.
TextEdit reindented(const Draft& draft, TextSpan span, const ShapeTable& shapes);

/// The column for a line that would begin at the position.
std::size_t indentationAt(const Draft& draft, std::size_t position, const ShapeTable& shapes);

}  // namespace reprise
