#pragma once

#include "core/editor/edit_chain.h"

// Which variables the code around an expression binds, by its text alone.
namespace reprise {

/// The variables that this one form binds for its body: a LAMBDA, a PROG, a LET or an iterative statement.
Value variablesBoundBy(Value form);

/// Those of all the forms around the current expression, innermost first.
Value variablesInScope(const EditChain& chain);

/// Those of them that the current expression mentions, in the order in which they are bound. It refuses if
/// the expression sets one or jumps out, since as a function of its own it would then mean something else.
Value variablesToPass(const EditChain& chain);

}  // namespace reprise
