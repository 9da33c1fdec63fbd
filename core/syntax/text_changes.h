#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/syntax/outline.h"

// Comparing and merging texts, with no knowledge of what they mean. Any thread may use these.
namespace reprise {

/// A stretch of the old, and what stands for it in the new.
struct Hunk {
    TextSpan before;
    TextSpan after;
};

using Stretches = std::vector<std::string_view>;

/// Its spans count stretches.
std::vector<Hunk> hunksBetween(const Stretches& before, const Stretches& after);

/// By lines, and inside those by words. Its spans count bytes, and do not divide a character of UTF-8.
std::vector<Hunk> changesBetween(std::string_view before, std::string_view after);

/// From the first difference to the last.
Hunk wholeChangeBetween(std::string_view before, std::string_view after);

struct MergedText {
    std::string text;
    bool overlaps = false;  ///< Both sides have changed some place, and it is as theirs has it.
};

MergedText mergedStretches(const Stretches& base, const Stretches& mine, const Stretches& theirs);
MergedText mergedByWords(std::string_view base, std::string_view mine, std::string_view theirs);

/// Marks a longest rising run among the numbers; the others are the ones that have moved.
std::vector<bool> longestRisingRun(const std::vector<std::size_t>& numbers);

}  // namespace reprise
