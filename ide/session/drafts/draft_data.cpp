#include "ide/session/drafts/draft_data.h"

#include <algorithm>

namespace reprise {

Path Source::pathInText(const Path& inDefinition) const {
    Path path(arguments.begin(), arguments.end() - 1);
    path.insert(path.end(), inDefinition.begin(), inDefinition.end());
    if (!inDefinition.empty()) path[arguments.size() - 1] += arguments.back() - 1;
    return path;
}

std::optional<Path> Source::pathInDefinition(const Path& inText) const {
    const auto depth = std::ssize(arguments) - 1;
    if (inText.size() < arguments.size() || !std::equal(arguments.begin(), arguments.begin() + depth, inText.begin()))
        return std::nullopt;
    Path path(inText.begin() + depth, inText.end());
    if (path.front() < arguments.back()) return std::nullopt;
    path.front() -= arguments.back() - 1;
    return path;
}

}  // namespace reprise
