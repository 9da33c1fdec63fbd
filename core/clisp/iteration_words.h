#pragma once

#include "core/memory/symbol.h"

// The iterative statement (IRM, chapter 9).
namespace reprise {

struct IterationWord {
    const char* names;  ///< The word, then its synonyms.
    const char* operand;
    const char* help;
    const char* phrase;  ///< How it is laid out, and the template of its operand.
};
std::span<const IterationWord> iterationWordTable();

/// The template of the whole statement.
const char* iterationTemplate();

/// Whether this is an operator of the statement, built in or the user's, in any letter case.
bool isIterationWord(Value word);

/// The built-in operator that `word` stands for, in upper case, or NIL.
Value builtinIterationWord(Value word);

/// (form others evaluate?) as given to I.S.OPR, or NIL.
Value userIterationWord(Value word);

/// The built-in operators, in upper case.
Value iterationWords();

Value translateIteration(Value statement);

/// A variable for a user's operator to use; if `isBound`, the statement being translated binds it.
Value dummyIterationVariable(bool isBound);

}  // namespace reprise
