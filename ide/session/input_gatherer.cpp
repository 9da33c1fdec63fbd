#include "ide/session/input_gatherer.h"

#include <utility>

#include "core/syntax/outline.h"

namespace reprise {

std::optional<std::string> InputGatherer::add(std::string_view line) {
    if (line.ends_with('\r')) line.remove_suffix(1);
    text_ += (open_.empty() ? "" : "\n") + std::string(line);
    const Text scanned = open_ + U'\n' + fromUtf8(line);
    const Outline outline(scanned);
    hasContent_ = hasContent_ || !outline.nodes.empty() || !outline.strayClosers.empty();
    open_.clear();
    for (const Outline::Node& node : outline.nodes) {
        if (!node.isClosed) open_ += scanned[node.span.begin];
    }
    if (!outline.isComplete() && !outline.lineComments.empty() && outline.lineComments.back().end == scanned.size() &&
        scanned[outline.lineComments.back().begin] == U'#') {
        open_ += U" #|";
    }
    return open_.empty() ? takeRest() : std::nullopt;
}

std::optional<std::string> InputGatherer::takeRest() {
    open_.clear();
    std::string input = std::exchange(text_, {});
    return std::exchange(hasContent_, false) ? std::optional(std::move(input)) : std::nullopt;
}

std::vector<std::string> splitInputs(std::string_view text) {
    std::vector<std::string> inputs;
    InputGatherer gatherer;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        if (auto input = gatherer.add(line)) inputs.push_back(std::move(*input));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
    if (auto rest = gatherer.takeRest()) inputs.push_back(std::move(*rest));
    return inputs;
}

}  // namespace reprise
