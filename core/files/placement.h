#pragma once

#include "core/files/form_edits.h"

// Where in a file its new definitions go.
namespace reprise {

/// A leaf of the file, in the order of its commands.
struct Placed {
    static constexpr std::size_t none = SIZE_MAX;

    Value tags;
    std::size_t piece = none;  ///< If it has a place already.
    Value form;                ///< Otherwise what to write.
    Value key;
    std::size_t movedFrom = none;
};

/// At the end; but ahead of a form that may need the definition when the file is loaded.
void placeInPlainFile(const ParsedFile& file, const RootedVector<Placed>& leaves, FormEdits& edits);

/// Each between its neighbours among the commands, in their DEFINEQ or DECLARE: if it belongs there.
void placeByCommands(const ParsedFile& file, const RootedVector<Placed>& leaves, FormEdits& edits);

}  // namespace reprise
