#pragma once

#include "core/memory/value.h"

namespace reprise {

/// Defines a function as DEFINE does: an old definition is announced, and kept as the EXPR property.
void defineFunction(Value name, Value definition);

/// The definition in an entry of DEFINEQ, which is (name definition) or (name arguments form...).
Value definitionInEntry(Value entry);

/// NLAMBDA.ARGS: the arguments of an NLAMBDA that users may or may not quote.
Value unquotedArguments(Value arguments);

}  // namespace reprise
