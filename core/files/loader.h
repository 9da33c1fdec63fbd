#pragma once

#include <string>
#include <vector>

#include "core/files/file_contents.h"

namespace reprise {

struct LoadReport {
    Value fullName;
    std::vector<std::string> failures;  ///< A message for each form that failed, starting with its place.

    /// One paragraph about all of them.
    std::string summary() const;
};

enum class LoadAs : std::uint8_t { File, Script };

/// Evaluates the forms of a file. One that fails is noted and passed over, unless this is a plain file
/// run as a `script`. A file that cannot be read to its end makes it fail; what was loaded stays.
LoadReport loadFile(Value name, LoadAs role = LoadAs::File);

}  // namespace reprise
