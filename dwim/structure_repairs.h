#pragma once

#include <optional>
#include <string>

#include "core/memory/value.h"

// Slips that change the shape of code. They are looked for before the code runs, since afterwards no
// point of the running code would correspond to one of the repaired.
namespace reprise {

struct StructureRepair {
    std::string description;  ///< What is done, to follow "Shall I".
    Value target;             ///< A list, which is to be made to read like `wanted`.
    Value wanted;
};

/// The first such slip in a form or a definition: a T clause outside its COND or inside the clause before,
/// a digit typed for a parenthesis, or a function's name run into its argument.
std::optional<StructureRepair> findStructureRepair(Value source);

/// The Interlisp for a form that is written as in Scheme or Common Lisp; or NIL.
Value interlispSpelling(Value form);

}  // namespace reprise
