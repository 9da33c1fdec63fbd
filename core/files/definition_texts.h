#pragma once

#include "core/files/form_edits.h"

// The text of a definition by itself, as one form of a plain file. It outlasts the definition's place in a file.
namespace reprise {

/// That of a piece of a plain file.
Text textOfPiece(const ParsedFile& file, const Piece& piece);

/// The text in the file that holds the definition, or else the one that was kept when it left its last file.
std::optional<Text> textOfDefinition(Value key);
void keepTextOfDefinition(Value key, const Text& text);

/// The text, changed to define what the leaf's form does; nothing if it is not the text of one definition.
std::optional<NewElement> updatedText(const Text& text, Value leafForm);

}  // namespace reprise
