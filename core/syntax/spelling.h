#pragma once

#include "core/base/text.h"

// How far one word is from another, as typed on a keyboard. Letter case does not count.
namespace reprise {

/// The cost of one ordinary slip, such as a wrong letter. Likelier slips cost less.
constexpr int ordinarySlip = 10;

/// The cost of the slips that turn `meant` into `typed`; more than `limit` if it is more than that.
int slipCost(TextView typed, TextView meant, int limit);

/// The greatest cost at which a word of that length can still be recognised.
int slipAllowance(std::size_t length);

inline bool isCloseSpelling(TextView typed, TextView meant) {
    const int allowed = slipAllowance(std::max(typed.size(), meant.size()));
    return slipCost(typed, meant, allowed) <= allowed;
}

}  // namespace reprise
