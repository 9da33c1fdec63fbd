#pragma once

#include <optional>

#include "core/memory/symbol.h"

// The named things that can be edited. A kind is one of the symbols FNS, VARS, PROPS, RECORDS and MACROS.
namespace reprise {

void defineEditorBuiltins();

Value editableKinds();

/// The structure itself, not a copy; nothing if there is none.
std::optional<Value> editableOf(Value kind, Value name);

/// Makes it read like `wanted`, keeping the cells that need not change.
void installEditable(Value kind, Value name, Value wanted);

/// "the function FOO".
std::string describeEditable(Value kind, Value name);

/// Runs editor commands on it, or without any lets the user edit it; `path` then leads to where to begin.
void editNamed(Value kind, Value name, Value commands, Value path = NIL);

/// Runs editor commands on an expression, or without any takes them from the terminal.
Value editExpression(Value expression, Value commands);

}  // namespace reprise
