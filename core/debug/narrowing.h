#pragma once

#include "core/debug/recording.h"

// A recording with the calls of some functions folded into their callers. A choice has one flag for each of its
// functions.
namespace reprise {

/// Those that were named for it. Otherwise those that were called from outside, and the first that recurse on each
/// way down, with any that they recurse through; or all, if none recurses.
std::vector<bool> usualChoice(const Recording& recording);

std::vector<bool> choiceOf(const Recording& recording, const std::vector<std::string>& names);

Recording narrowed(const Recording& recording, const std::vector<bool>& choice);

}  // namespace reprise
