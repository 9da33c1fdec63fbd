#pragma once

#include <optional>
#include <string>

#include "ide/session/drafts/draft_data.h"

namespace reprise {

struct RepairedPaste {
    std::optional<std::string> text;  ///< Nothing if it cannot be repaired.
    std::string remark;               ///< What was changed, or why it is refused.
};

/// Makes a text fit to go into a draft: balanced, with round parentheses only, and with comments of its kind.
RepairedPaste repairPaste(std::string_view text, const DraftNotation& notation);

std::string withPlainLineEnds(std::string_view text);

}  // namespace reprise
