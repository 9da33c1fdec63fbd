#pragma once

#include <string>
#include <vector>

#include "core/eval/stack.h"
#include "core/files/disk_changes.h"

namespace reprise {

struct LoadReport {
    Value fullName;
    std::vector<std::string> failures;  ///< A message for each form that failed, starting with its place.

    /// One paragraph about all of them.
    std::string summary() const;
};

enum class LoadAs : std::uint8_t { File, Script };

/// Makes the present definition read like the piece, keeping its cells; false if the form has to be evaluated.
using ChangeInPlace = std::function<bool(const Piece&)>;

struct LoadOptions {
    LoadAs role = LoadAs::File;
    Value flag = NIL;  ///< LOAD's argument LDFLG.
    bool printsValues = false;
    ChangeInPlace changeInPlace = nullptr;
};

/// Evaluates the forms of a file. One that fails is noted and passed over, unless this is a plain file
/// run as a script. A file that cannot be read to its end makes it fail; what was loaded stays.
/// If the file was loaded before and has changed on disk, what has changed only in memory is kept.
LoadReport loadFile(Value name, const LoadOptions& options = {});

/// Evaluates the forms in which those contents differ from the file's own. See shown_text.h.
LoadReport loadRevision(Value file, const std::string& bytes, const ChangeInPlace& changeInPlace);

/// Evaluates only what has changed on disk. Returns whether the file had changed at all.
bool mergeFile(Value file, const MergeChoices& choices = {});

/// While one exists, definitions are made as LOAD's argument LDFLG says.
class LoadFlag {
public:
    explicit LoadFlag(Value flag);

private:
    std::optional<ScopedBinding> binding_;
};

/// Calls `visit` with each form of a DECLARE: that is meant for loading, and its position in the list.
void forLoadedForms(Value declaration, const std::function<void(Value, std::size_t)>& visit);

}  // namespace reprise
