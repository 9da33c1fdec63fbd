#pragma once

namespace reprise {

/// Defines ADVISE, BREAK, TRACE and their kin, which set the properties that interception.h describes.
void defineAdviceBuiltins();

}  // namespace reprise
