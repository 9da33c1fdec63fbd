#pragma once

#include <iosfwd>
#include <string>
#include <vector>

// The steps of a session of the model test. A new feature adds rows to the table in operations.cpp.
namespace reprise {

/// A row of the table, and the numbers that fill its gaps. Smaller ones make plainer steps, which helps shrinking.
struct Operation {
    std::size_t row = 0;
    std::size_t first = 0;
    std::size_t second = 0;
};

enum class Effect {
    Independent,  ///< Undoing an earlier step must leave it as if that step had never been.
    Keyed,        ///< The same; and it has an entry or a part of its own, so no other step excuses a loss.
    Entangled,    ///< It reads what earlier steps made, so the session cannot be replayed without them.
    Look,         ///< It changes no source.
    SaveText,     ///< It merges and saves the file that has comments.
    Outside,      ///< Another program changes that file.
    Undo,
    Redo,
    Restart,
    Kill,
};

/// Each row as often as it is to be chosen.
std::vector<std::size_t> weightedRows();

std::size_t undoRow();

Effect effectOf(const Operation& operation);

/// `serial` is a number that no other step of the session has. `event` is what UNDO or REDO aims at.
std::string inputOf(const Operation& operation, std::size_t serial, int event);

/// What every session starts with; it also writes the files that steps load.
const std::vector<std::string>& preamble();

/// The comments of notes.lisp are ;1 to ;5. Its namesake in another folder defines one of its names too.
void writeCommentedFiles();
void changeFileFromOutside(const std::string& number);

/// Gives the functions that notes.lisp does not hold as they are in memory.
extern const char* const unsavedInput;

/// Inputs whose values are the sources, as forms that would make them again.
extern const char* const sourcesInput;

/// Inputs whose answers depend on the sources alone.
const std::vector<std::string>& probes();

/// Inputs whose values are the entries of the registries, in a fixed order.
extern const char* const registriesInput;

}  // namespace reprise
