#pragma once

#include "core/editor/edit_chain.h"

// Which variables the code around an expression binds, by its text alone.
namespace reprise {

/// Those of them that the current expression mentions, in the order in which they are bound. It refuses if
/// the expression sets one or jumps out, since as a function of its own it would then mean something else.
Value variablesToPass(const EditChain& chain);

}  // namespace reprise
