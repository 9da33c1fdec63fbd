#pragma once

#include "core/memory/lists.h"

namespace reprise {

/// What a USE command asks for.
///
///   command: new... [FOR old... (AND new... FOR old...)...] [IN specification]
///   new:     expression | ! list, whose elements are spliced in
struct Substitution {
    explicit Substitution(Value words);
    Substitution(Value replacements, Value olds);

    /// A copy of the inputs for each round of replacements. Fails if an old expression is not there.
    Value applyTo(Value inputs) const;

    Value groups;  ///< ((new...) . (old...)) each; a new one is (splices? . expression).
    Value specification;
};

}  // namespace reprise
