#pragma once

#include <optional>
#include <string>
#include <vector>

namespace reprise {

/// What came of opening a workspace.
struct Opening {
    std::optional<std::string> refusal;
    std::vector<std::string> notices;
    std::vector<int> missedEvents;  ///< After a crash, those that the data have missed and that can be done again.
};

}  // namespace reprise
