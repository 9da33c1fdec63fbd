#pragma once

#include <unordered_set>

#include "core/files/file_state.h"
#include "core/files/known_files.h"

// What each known file is to hold, going by memory, and how that has changed since it was read or written.
namespace reprise {

using Ids = std::unordered_set<Value, ValueHash>;

/// One thing that a file's commands put in it. resources/lisp/package.lisp makes these.
struct Leaf {
    Value type;
    Value name;
    Value key;
    Value form;                  ///< What would be written for it now; NIL if nothing is defined.
    Value tags;                  ///< Those of the DECLARE: around it.
    bool isFromMemory = false;   ///< Not if the form is spelled out in the commands.
    bool holdsCommands = false;  ///< It is a variable such as FOOCOMS.
    bool isShadowed = false;     ///< What is in memory under the name is another file's.
    bool isMarked = false;       ///< By MARKASCHANGED.
    bool isChanged = false;
    Value id;

    /// The list that is the definition of a function or a macro; otherwise NIL.
    Value source() const;
};

RootedVector<Leaf> leavesOf(Value file);

/// A form may be there more than once, and each time counts. This is its id after that many earlier ones.
Value idOfRepeated(Value form, std::size_t earlier);

/// The changed definitions as ((type name...)...), with REMOVED for a type if something was taken out,
/// and TEXT if only the text has been revised.
Value changesIn(Value file);

/// What has been changed, added or taken out in memory.
Ids idsChangedIn(Value file);

/// What a piece was when it was read. `inMemory` is left for `noteAgreement` to fill in.
Agreement agreementOn(const Piece& piece);

/// Takes the file, which has those bytes and pieces, and memory to agree; except on what is `pending`, which goes on
/// counting as changed in memory. Of pieces with one key, the last counts.
void noteAgreement(Value file, const std::string& bytes, const RootedVector<Agreement>& pieces,
                   const Ids& pending = {});

/// The command of a plain file that stands for a definition.
Value itemForKey(Value key);

Value functionsOfFile(Value file);

/// In the commands of every file.
void renameInFiles(Value type, Value old, Value fresh);

/// The keys that a definition of the file has had, before or since, by which it keeps its place there.
Value otherKeysIn(Value file, Value key);

}  // namespace reprise
