#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/text.h"

namespace reprise {

/// Joins lines into inputs: an input goes on for as long as a list or a string is open.
class InputGatherer {
public:
    /// The input that this line completes, unless that is only blanks and comments.
    std::optional<std::string> add(std::string_view line);

    /// What there is of an unfinished input, which is then forgotten.
    std::optional<std::string> takeRest();

    bool isInTheMiddle() const { return !open_.empty(); }

private:
    std::string text_;
    Text open_;  ///< Just the openers of what is open, so that each line is scanned once.
    bool hasContent_ = false;
};

/// All the inputs of a text; the last may be unfinished.
std::vector<std::string> splitInputs(std::string_view text);

}  // namespace reprise
