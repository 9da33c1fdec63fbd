#pragma once

#include "core/eval/builtin.h"

namespace reprise {

/// Makes the Lisp world what it is at start: every built-in, and nothing of the user's. There is one
/// world in a process; calling this again discards it.
void bootLisp();

// One for each topic.
void defineArithmeticBuiltins();
void defineArrayBuiltins();
void defineBitBuiltins();
void defineClispBuiltins();
void defineDateBuiltins();
void defineEditorBuiltins();
void defineErrorBuiltins();
void defineFileBuiltins();
void defineFormBuiltins();
void defineFunctionBuiltins();
void defineHashBuiltins();
void defineInputBuiltins();
void defineListBuiltins();
void defineListSearchBuiltins();
void defineLitatomBuiltins();
void defineClassicBuiltins();
void defineLoaderBuiltins();
void definePackageBuiltins();
void defineMathBuiltins();
void defineOutputBuiltins();
void definePrintNameBuiltins();
void defineReadTableBuiltins();
void defineStackBuiltins();
void defineStringBuiltins();
void defineStructureBuiltins();
void defineSystemBuiltins();

/// The text of resources/lisp, which the build makes part of the program.
std::string_view lispLibrarySource();

}  // namespace reprise
