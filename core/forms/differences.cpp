#include "core/forms/differences.h"

#include "core/base/native_stack.h"
#include "core/memory/fingerprint.h"
#include "core/memory/lists.h"

namespace reprise {
namespace {

/// Lists that start alike are taken for versions of one form; a quotation is written with no element to go into.
bool areVersions(Value before, Value after) {
    const bool areLists = before.isCons() && after.isCons() && !cdr(lastCell(before)) && !cdr(lastCell(after));
    const auto isWrittenShort = [](Value list) {
        return memb(car(list), reprise::list("QUOTE"_s, "BQUOTE"_s, "CL:FUNCTION"_s)) != NIL;
    };
    return areLists && !isWrittenShort(before) && !isWrittenShort(after) &&
           (car(before) == car(after) || car(before).isCons() || length(before) == length(after));
}

class ListComparison {
public:
    std::vector<Difference> found;

    /// Goes along both lists, and where they part, looks for the nearest place at which they meet again.
    void compare(Value before, Value after) {
        beforeDescending();
        const std::vector<std::int64_t> olds = fingerprintsOf(before);
        const std::vector<std::int64_t> news = fingerprintsOf(after);
        for (std::size_t old = 0, fresh = 0; old < olds.size() || fresh < news.size(); ++old, ++fresh) {
            const auto [oldCount, newCount] =
                distanceToMatch(std::span(olds).subspan(old), std::span(news).subspan(fresh));
            if (oldCount + newCount > 0)
                compareRuns(before, after, {{oldPath_, old, oldCount}, {newPath_, fresh, newCount}});
            old += oldCount;
            fresh += newCount;
        }
    }

private:
    using Prints = std::span<const std::int64_t>;

    static std::vector<std::int64_t> fingerprintsOf(Value list) {
        std::vector<std::int64_t> prints;
        for (const Value element : elements(list)) prints.push_back(fingerprintOf(element));
        return prints;
    }

    static std::pair<std::size_t, std::size_t> distanceToMatch(Prints olds, Prints news) {
        for (std::size_t sum = 0; sum < olds.size() + news.size(); ++sum) {
            for (std::size_t old = 0; old <= sum && old < olds.size(); ++old) {
                if (sum - old < news.size() && olds[old] == news[sum - old]) return {old, sum - old};
            }
        }
        return {olds.size(), news.size()};
    }

    void compareRuns(Value before, Value after, const Difference& runs) {
        for (std::size_t index = 0; index < std::max(runs.before.count, runs.after.count); ++index) {
            const Difference one{{oldPath_, runs.before.first + index, 1}, {newPath_, runs.after.first + index, 1}};
            const Value old = car(dropCells(before, one.before.first));
            const Value fresh = car(dropCells(after, one.after.first));
            // Runs of different lengths are paired only as far as their elements start alike.
            const bool isInBoth = index < std::min(runs.before.count, runs.after.count);
            if (runs.before.count != runs.after.count &&
                !(isInBoth && areVersions(old, fresh) && car(old) == car(fresh))) {
                return found.push_back({{oldPath_, one.before.first, runs.before.count - index},
                                        {newPath_, one.after.first, runs.after.count - index}});
            }
            if (!areVersions(old, fresh)) {
                found.push_back(one);
                continue;
            }
            oldPath_.push_back(one.before.first);
            newPath_.push_back(one.after.first);
            compare(old, fresh);
            oldPath_.pop_back();
            newPath_.pop_back();
        }
    }

    std::vector<std::size_t> oldPath_;
    std::vector<std::size_t> newPath_;
};

}  // namespace

std::vector<Difference> differencesBetween(Value before, Value after) {
    ListComparison comparison;
    comparison.compare(before, after);
    return comparison.found;
}

Value elementsOf(Value tree, const ElementRun& run) {
    for (const std::size_t position : run.path) tree = car(dropCells(tree, position));
    ListBuilder found;
    for (std::size_t index = 0; index < run.count; ++index) found.add(car(dropCells(tree, run.first + index)));
    return found.list();
}

}  // namespace reprise
