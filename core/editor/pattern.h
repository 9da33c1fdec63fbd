#pragma once

#include <optional>

#include "core/memory/symbol.h"

// The editor's patterns, which the history and Masterscope use too.
//
//   &  anything       --  any run of elements      (*ANY* p...)  one of several      (== . x)  x itself
//   (p .. q)  a list that starts with p and holds q      (... . p)  a tail, when searching
//   A$B  a name or string, with any characters for $ (or escape)      AB$$  a name close to AB
namespace reprise {

/// While one exists, matching fails once it has done `limits::matchesInACommand` comparisons.
class MatchingBudget {
public:
    MatchingBudget();
    ~MatchingBudget();
    MatchingBudget(const MatchingBudget&) = delete;
    MatchingBudget& operator=(const MatchingBudget&) = delete;

private:
    std::size_t outer_;
};

/// The pattern with each name that is nowhere in `text` spelled as the one there that differs only in letter case.
Value inCaseOfText(Value pattern, Value text);

bool matches(Value pattern, Value expression);

/// Whether the expression, or any element of it at any depth, matches.
bool containsMatch(Value expression, Value pattern);

bool isTailPattern(Value pattern);

/// What replaces `matched`: a copy of `replacement`, in which each $ stands for what the pattern's $ matched.
Value replacementFor(Value pattern, Value replacement, Value matched);

}  // namespace reprise
