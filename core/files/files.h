#pragma once

// The topics of built-ins that this folder declares.
namespace reprise {

void defineClassicBuiltins();
void defineFileBuiltins();
void defineLoaderBuiltins();
void definePackageBuiltins();

}  // namespace reprise
