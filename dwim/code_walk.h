#pragma once

#include <functional>

#include "core/memory/value.h"

namespace reprise {

/// Visits the user's own cells of a piece of code, as it is written, without expanding anything.
/// `scope` lists the variables that the code around binds. A visitor may change what it is given.
struct CodeWalk {
    void walkForm(Value cell, Value scope) const;
    void walkForms(Value cells, Value scope) const;

    /// The CAR of `cell` is a variable.
    std::function<void(Value cell, Value scope)> onVariable;

    /// Comes before the form's parts.
    std::function<void(Value form, Value scope)> onForm;

    /// The CAR of `cell` is a function's name after FUNCTION.
    std::function<void(Value cell)> onFunctionName;
};

}  // namespace reprise
