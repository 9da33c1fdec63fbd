#pragma once

#include <optional>
#include <string>

namespace reprise {

struct RepairedPaste {
    std::optional<std::string> text;  ///< Nothing if it cannot be repaired.
    std::string remark;               ///< What was changed, or why it is refused.
};

/// Makes a text fit to go into a draft: balanced, with round parentheses only, and with ; comments as lists.
RepairedPaste repairPaste(std::string_view text);

}  // namespace reprise
