#pragma once

#include <optional>
#include <string>
#include <vector>

namespace reprise {

/// What came of opening a workspace.
struct Opening {
    std::optional<std::string> refusal;
    std::vector<std::string> notices;
    std::vector<std::string> earlierInputs;  ///< The latest, oldest first, to be recalled.
};

}  // namespace reprise
