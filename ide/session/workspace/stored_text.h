#pragma once

#include <string>

#include "core/memory/value.h"

// Values as a workspace keeps them. Neither way runs any of the user's code.
namespace reprise {

/// On one line, for a tree of atoms.
std::string storedText(Value value);
Value storedValue(const std::string& text);

/// Any structure: its text if that reads back, and otherwise a table as HPRINT writes.
std::string storedStructure(Value value);
Value structureStoredAs(const std::string& text);

}  // namespace reprise
