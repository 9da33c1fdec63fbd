#pragma once

#include <string>
#include <vector>

#include "core/memory/value.h"

namespace reprise {

struct LoadReport {
    Value fullName;
    bool hasHeader = false;
    std::vector<std::string> failures;  ///< A message for each form that failed, starting with its place.

    /// One paragraph about all of them.
    std::string summary() const;
};

/// Evaluates the forms of a file. One that fails is noted and passed over, unless this is a plain file
/// run as a `script`. A file that cannot be read to its end makes it fail; what was loaded stays.
LoadReport loadFile(Value name, bool isScript = false);

/// The name under which a file is known: in capitals, without folder or extension.
Value rootNameOf(const std::string& path);

/// The names on FILELST.
Value loadedFiles();

/// The functions that loading the file defined, in their order there.
Value functionsOfFile(Value file);

}  // namespace reprise
