#pragma once

#include <optional>

#include "core/memory/value.h"

// A function may be defined by any form at all, such as a call of the user's own defining macro. Its edits are then
// carried back into that form, where the form holds the parts that were edited.
namespace reprise {

/// Whether the form is the source of a function that it has just defined, and did not only copy or compute one.
bool isSourceOf(Value form, Value name);

struct Remaking {
    Value oldName;
    Value name;
    Value before;  ///< The definition that the form made.
    Value wanted;
    bool mayRun = false;  ///< Whether the form can be tried, with all its stores taken back.
};

/// A form like this one that surely makes the wanted definition, if one can be found.
std::optional<Value> remade(Value form, const Remaking& remaking);

}  // namespace reprise
