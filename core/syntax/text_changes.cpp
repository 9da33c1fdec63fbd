#include "core/syntax/text_changes.h"

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <utility>

namespace reprise {
namespace {

bool continuesCharacter(std::string_view text, std::size_t at) {
    return at < text.size() && (static_cast<unsigned char>(text[at]) & 0xC0U) == 0x80U;
}

template <class Sequence>
Hunk withoutCommonEnds(const Sequence& before, const Sequence& after, Hunk hunk) {
    auto& [old, fresh] = hunk;
    const auto hasBoth = [&hunk] { return hunk.before.begin < hunk.before.end && hunk.after.begin < hunk.after.end; };
    for (; hasBoth() && before[old.begin] == after[fresh.begin]; ++old.begin) ++fresh.begin;
    for (; hasBoth() && before[old.end - 1] == after[fresh.end - 1]; --old.end) --fresh.end;
    return hunk;
}

/// The places of the stretches that each side has just once, in an order that both share.
std::vector<std::pair<std::size_t, std::size_t>> anchorsIn(const Stretches& before, const Stretches& after, Hunk hunk) {
    struct Seen {
        std::size_t inOld = 0;
        std::size_t inNew = 0;
        std::size_t place = 0;
    };
    std::unordered_map<std::string_view, Seen> seen;
    for (std::size_t at = hunk.before.begin; at < hunk.before.end; ++at) {
        Seen& entry = seen[before[at]];
        ++entry.inOld;
        entry.place = at;
    }
    for (std::size_t at = hunk.after.begin; at < hunk.after.end; ++at) ++seen[after[at]].inNew;
    std::vector<std::size_t> oldPlaces;
    std::vector<std::size_t> newPlaces;
    for (std::size_t at = hunk.after.begin; at < hunk.after.end; ++at) {
        const Seen& entry = seen[after[at]];
        if (entry.inOld != 1 || entry.inNew != 1) continue;
        oldPlaces.push_back(entry.place);
        newPlaces.push_back(at);
    }
    const std::vector<bool> stays = longestRisingRun(oldPlaces);
    std::vector<std::pair<std::size_t, std::size_t>> anchors;
    for (std::size_t index = 0; index < stays.size(); ++index) {
        if (stays[index]) anchors.emplace_back(oldPlaces[index], newPlaces[index]);
    }
    return anchors;
}

Stretches linesOf(std::string_view text) {
    Stretches lines;
    for (; !text.empty(); text.remove_prefix(lines.back().size()))
        lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    return lines;
}

Stretches wordsOf(std::string_view text) {
    Stretches words;
    for (; !text.empty(); text.remove_prefix(words.back().size())) {
        const std::size_t end = text.front() == ' ' ? text.find_first_not_of(' ') : text.find_first_of(" \t\n()[]\"'");
        words.push_back(text.substr(0, std::max<std::size_t>(end, 1)));
    }
    return words;
}

/// For stretches that lie side by side in `whole`, from `start` on.
TextSpan bytesOf(const Stretches& stretches, TextSpan span, std::string_view whole, std::size_t start) {
    const auto endOfFirst = [&](std::size_t count) {
        return count == 0
                   ? start
                   : static_cast<std::size_t>(stretches[count - 1].data() - whole.data()) + stretches[count - 1].size();
    };
    return {endOfFirst(span.begin), endOfFirst(span.end)};
}

std::string joined(const Stretches& stretches, TextSpan span) {
    std::string text;
    for (std::size_t at = span.begin; at < span.end; ++at) text += stretches[at];
    return text;
}

/// What one side has put for a span of the base.
struct Replacement {
    TextSpan span;
    std::string text;
};

std::vector<Replacement> replacementsIn(const Stretches& base, const Stretches& side) {
    std::vector<Replacement> found;
    for (const auto& [before, after] : hunksBetween(base, side)) {
        const std::size_t count = before.end - before.begin;
        const bool isOneForOne = count == after.end - after.begin;
        if (!isOneForOne) found.push_back({before, joined(side, after)});
        for (std::size_t at = 0; isOneForOne && at < count; ++at) {
            if (base[before.begin + at] != side[after.begin + at])
                found.push_back({{before.begin + at, before.begin + at + 1}, std::string(side[after.begin + at])});
        }
    }
    return found;
}

}  // namespace

std::vector<Hunk> hunksBetween(const Stretches& before, const Stretches& after) {
    std::vector<Hunk> hunks;
    for (std::vector<Hunk> waiting{{{0, before.size()}, {0, after.size()}}}; !waiting.empty();) {
        Hunk hunk = withoutCommonEnds(before, after, waiting.back());
        waiting.pop_back();
        if (hunk.before.begin == hunk.before.end && hunk.after.begin == hunk.after.end) continue;
        const auto anchors = anchorsIn(before, after, hunk);
        for (auto anchor = anchors.rbegin(); anchor != anchors.rend(); ++anchor) {
            waiting.push_back({{anchor->first + 1, std::exchange(hunk.before.end, anchor->first)},
                               {anchor->second + 1, std::exchange(hunk.after.end, anchor->second)}});
        }
        (anchors.empty() ? hunks : waiting).push_back(hunk);
    }
    return hunks;
}

std::vector<Hunk> changesBetween(std::string_view before, std::string_view after) {
    const Stretches oldLines = linesOf(before);
    const Stretches newLines = linesOf(after);
    std::vector<Hunk> changes;
    for (const Hunk& lines : hunksBetween(oldLines, newLines)) {
        const TextSpan old = bytesOf(oldLines, lines.before, before, 0);
        const TextSpan fresh = bytesOf(newLines, lines.after, after, 0);
        const Stretches oldWords = wordsOf(before.substr(old.begin, old.end - old.begin));
        const Stretches newWords = wordsOf(after.substr(fresh.begin, fresh.end - fresh.begin));
        for (const Hunk& words : hunksBetween(oldWords, newWords))
            changes.push_back({bytesOf(oldWords, words.before, before, old.begin),
                               bytesOf(newWords, words.after, after, fresh.begin)});
    }
    return changes;
}

Hunk wholeChangeBetween(std::string_view before, std::string_view after) {
    Hunk hunk = withoutCommonEnds(before, after, {{0, before.size()}, {0, after.size()}});
    for (; hunk.before.begin > 0 && continuesCharacter(before, hunk.before.begin); --hunk.before.begin)
        --hunk.after.begin;
    for (; continuesCharacter(before, hunk.before.end); ++hunk.before.end) ++hunk.after.end;
    return hunk;
}

MergedText mergedStretches(const Stretches& base, const Stretches& mine, const Stretches& theirs) {
    MergedText merged;
    std::vector<Replacement> taken = replacementsIn(base, theirs);
    const auto theirCount = std::ssize(taken);
    for (Replacement& own : replacementsIn(base, mine)) {
        const auto isAlike = [&](const Replacement& other) { return other.span == own.span && other.text == own.text; };
        const auto crosses = [&](const Replacement& other) {
            // Two things that are added at one place can follow each other only if one is whole lines.
            const bool startsLine = own.span.begin == 0 || base[own.span.begin - 1].ends_with('\n');
            if (other.span == own.span && own.span.begin == own.span.end)
                return !startsLine || (!own.text.ends_with('\n') && !other.text.ends_with('\n'));
            return other.span.begin < own.span.end && own.span.begin < other.span.end;
        };
        if (std::any_of(taken.begin(), taken.begin() + theirCount, isAlike)) continue;
        const bool overlaps = std::any_of(taken.begin(), taken.begin() + theirCount, crosses);
        merged.overlaps = merged.overlaps || overlaps;
        if (!overlaps) taken.push_back(std::move(own));
    }
    std::ranges::stable_sort(taken, {}, [](const Replacement& one) {
        return std::tuple(one.span.begin, one.span.end, !one.text.ends_with('\n'));
    });
    std::size_t done = 0;
    for (const auto& [span, text] : taken)
        merged.text += joined(base, {std::exchange(done, span.end), span.begin}) + text;
    merged.text += joined(base, {done, base.size()});
    return merged;
}

MergedText mergedByWords(std::string_view base, std::string_view mine, std::string_view theirs) {
    return mergedStretches(wordsOf(base), wordsOf(mine), wordsOf(theirs));
}

std::vector<bool> longestRisingRun(const std::vector<std::size_t>& numbers) {
    std::vector<std::size_t> ends;
    std::vector<std::size_t> previous(numbers.size(), SIZE_MAX);
    for (std::size_t index = 0; index < numbers.size(); ++index) {
        const auto end =
            std::ranges::lower_bound(ends, numbers[index], {}, [&](std::size_t at) { return numbers[at]; });
        if (end != ends.begin()) previous[index] = *(end - 1);
        end == ends.end() ? ends.push_back(index) : void(*end = index);
    }
    std::vector<bool> isInRun(numbers.size());
    for (std::size_t index = ends.empty() ? SIZE_MAX : ends.back(); index != SIZE_MAX; index = previous[index])
        isInRun[index] = true;
    return isInRun;
}

}  // namespace reprise
