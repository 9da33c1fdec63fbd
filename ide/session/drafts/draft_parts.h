#pragma once

#include "ide/session/drafts/draft.h"

// The text of a file, divided into the parts that are marked, folded and accepted one by one: its top-level forms, or
// the members of a DEFINEQ, DECLARE: or PROGN.
namespace reprise {

struct FilePart {
    std::size_t node = 0;
    TextSpan span;         ///< With its indentation, the comment lines right above it, and a comment at its end.
    std::string name;      ///< What it may define, as the session spells that; or empty.
    std::string label;     ///< Its first word or two.
    bool isEntry = false;  ///< Of a DEFINEQ.
};

/// The span that a node would have as a part.
TextSpan extentOf(const Draft& draft, std::size_t index);

std::vector<FilePart> partsOf(const Draft& draft);

/// The last with that label; or the one that the position is in or next to on its line. Null if none.
const FilePart* partLabelled(const std::vector<FilePart>& parts, const std::string& label);
const FilePart* partAt(const Draft& draft, const std::vector<FilePart>& parts, std::size_t position);

/// The text of a part, to be read as it is in the file.
DraftText textOfPart(const Draft& draft, const FilePart& part);

/// A part that has been changed, added or taken out, with all between it and the one before.
struct PartChange {
    Hunk hunk;
    TextSpan span;  ///< In the new text, of the part itself; empty if there is none.
    std::string label;
    std::size_t run = 0;  ///< The same for changes that are next to each other.
    bool isOnlyAround = false;
};

std::vector<PartChange> changesOfParts(const Draft& installed, const Draft& draft);

/// The installed text with the draft's changes to the parts that touch the span, and any that those need.
std::string withChangesIn(const Draft& installed, const Draft& draft, TextSpan span);

}  // namespace reprise
