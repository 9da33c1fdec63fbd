#pragma once

#include "masterscope/occurrences.h"

namespace reprise {

/// Gives the new name what the old one stood for, with its advice and its place in files. The code that mentions
/// it, a record's own declaration too, has been changed already; `declarations` are those of a field.
void renameDefinition(NameKind kind, Value old, Value fresh, Value declarations);

}  // namespace reprise
