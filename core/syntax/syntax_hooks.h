#pragma once

#include "core/memory/value.h"

namespace reprise {

/// What reading and streams need of the layers above. Booting installs these.
struct SyntaxHooks {
    /// Whether the name starts a CLISP form, which is written in lower case among capitals.
    bool (*isClispWord)(Value name) = nullptr;

    /// The name under which a file is open, however the user spells it.
    Value (*fullFileName)(Value name) = nullptr;
};
inline SyntaxHooks syntaxHooks;

}  // namespace reprise
