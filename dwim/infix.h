#pragma once

#include "core/eval/hooks.h"

// CLISP's operators (IRM, chapter 21), from the tightest to the loosest:
//
//   ' :      ^      * /      + -      = ~= < > <= >=      ~      a call without parentheses
//   EQ NEQ EQUAL MEMB MEMBER GT LT GE LE GEQ LEQ      AND      OR
//
// An arrow takes the variable on its left, and all up to a word on its right. <A ! B !! C> builds a list.
// A name that is bound or defined is never split, and neither is one with a part that is not.
namespace reprise {

/// As `Hooks::translateInfix`.
std::optional<Value> translateInfix(Value form, const IsBound& isBound);

/// The form that an atom such as N-1 stands for, if it is one.
std::optional<Value> translateInfixAtom(Value atom, const IsBound& isBound);

}  // namespace reprise
