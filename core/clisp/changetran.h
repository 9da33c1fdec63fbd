#pragma once

#include "core/memory/value.h"

// The change words (IRM, chapter 8): read a place, compute, and store back, naming the place once.
namespace reprise {

/// For add, push, pushnew, pushlist, pop, swap and change, and for words with a CHANGEWORD property.
Value translateChange(Value form);

/// Whether the user has made this a change word.
bool isUserChangeWord(Value word);

}  // namespace reprise
