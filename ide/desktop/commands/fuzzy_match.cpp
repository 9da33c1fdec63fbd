#include "ide/desktop/commands/fuzzy_match.h"

#include <algorithm>
#include <vector>

namespace reprise {
namespace {

constexpr int impossible = -1'000'000;
constexpr int forWordStart = 8;
constexpr int forFollowing = 10;
constexpr int forGap = -2;

bool isSameLetter(QChar one, QChar other) { return one.toUpper() == other.toUpper(); }

bool isSubsequence(QStringView typed, QStringView name) {
    qsizetype found = 0;
    for (const QChar letter : name) found += found < typed.size() && isSameLetter(typed[found], letter) ? 1 : 0;
    return found == typed.size();
}

}  // namespace

std::optional<int> fuzzyScore(QStringView typed, QStringView name) {
    constexpr qsizetype longestName = 200;
    name = name.left(longestName);
    if (!isSubsequence(typed, name)) return std::nullopt;
    if (typed.empty()) return 0;
    // best[i] is the best score so far with the latest typed letter matched just before position i.
    std::vector<int> best(static_cast<std::size_t>(name.size()) + 1, impossible);
    best[0] = 0;
    for (const QChar letter : typed) {
        std::vector<int> next(best.size(), impossible);
        int earlier = impossible;
        for (qsizetype at = 0; at < name.size(); ++at) {
            const auto index = static_cast<std::size_t>(at);
            const int bonus = at == 0 || !name[at - 1].isLetterOrNumber() ? forWordStart : 0;
            if (isSameLetter(letter, name[at]))
                next[index + 1] = std::max(best[index] + (at > 0 ? forFollowing : 1), earlier + forGap) + bonus;
            earlier = std::max(earlier, best[index]);
        }
        best = std::move(next);
    }
    return std::ranges::max(best) * static_cast<int>(longestName) - static_cast<int>(name.size());
}

}  // namespace reprise
