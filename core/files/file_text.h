#pragma once

#include "core/files/source_file.h"

// The new text of a file. `old` is the file as it was, or null if there was none.
namespace reprise {

/// As Medley would load it. What the file's commands do not account for is carried over, in its place.
Text textWithHeader(Value file, SourceFile* old);

/// The old text with only what has changed rewritten, and new definitions at the end.
Text patchedPlainText(Value file, SourceFile* old);

/// A definition's form, which must be one that reads back.
Value requireWritable(Value form, Value name);

/// Each entry of a DEFINEQ, or property of a PUTPROPS, as a form of its own; any other form alone.
Value singleForms(Value form);

}  // namespace reprise
