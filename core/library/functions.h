#pragma once

#include "core/memory/value.h"

namespace reprise {

/// The definition in an entry of DEFINEQ, which is (name definition) or (name arguments form...).
Value definitionInEntry(Value entry);

/// NLAMBDA.ARGS: the arguments of an NLAMBDA that users may or may not quote.
Value unquotedArguments(Value arguments);

}  // namespace reprise
