#pragma once

namespace reprise {

/// Declares the words of CLISP and of the record package.
void defineClispBuiltins();

}  // namespace reprise
