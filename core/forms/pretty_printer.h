#pragma once

#include "core/syntax/printer.h"

namespace reprise {

struct PrettyStyle {
    std::size_t width = 80;
    std::size_t column = 0;  ///< Where the first character goes.
    bool isCode = true;      ///< Whether COND, PROG and CLISP get their customary layout.
    bool isTail = false;     ///< Leave out the outermost parentheses.
    Dialect dialect = Dialect::TypeIn;
};

/// Lays a value out over lines. Reading the text gives an EQUAL value.
Text prettyText(Value value, const PrettyStyle& style = {});

}  // namespace reprise
