#pragma once

#include <functional>

#include "core/memory/lists.h"

// What each known file holds, and how that has changed since it was read or written. A file is known by its
// root name, whose properties are:
//
//   FILE       (full-name)
//   FILEITEMS  (PLAIN command...), if it is a plain file
//   FILESTATE  (fingerprint-of-the-bytes (key . form)...), with a fingerprint for each leaf's key and form
//
// Changes are found by comparing fingerprints, so any route marks a file, and undoing clears the mark.
namespace reprise {

/// One thing that a file's commands put in it. resources/lisp/package.lisp makes these.
struct Leaf {
    Value type;
    Value name;
    Value key;
    Value form;
    Value tags;
    bool isChanged = false;
};

RootedVector<Leaf> leavesOf(Value file);

/// The key of the leaf that a form of a file stands for. A DEFINEQ or a PUTPROPS must have only one entry.
Value keyOfForm(Value form);

/// Whether the file had a leaf with that key when it was last read or written.
std::function<bool(Value key)> formerKeysOf(Value file);

/// The changed definitions as ((type name...)...), with REMOVED for a type if something was taken out.
Value changesIn(Value file);

/// Makes the file known, unless it is, and returns its root name. A new one that ends in .lisp is plain.
Value noticeFile(Value name);

/// Takes the file as it is on disk, and its definitions as they are in memory, to agree.
void noteAgreement(Value file, const std::string& path);

/// Whether the bytes at the path are those that were last read or written as that file.
bool isAsLeft(Value file, const std::string& path);

/// The name under which a file is known: in capitals, without folder or extension.
Value rootNameOf(const std::string& path);

/// The root name for a path, or a known root name itself, which may have a dot in it.
Value fileNamed(Value name);

/// The names on FILELST.
Value loadedFiles();
Value functionsOfFile(Value file);
bool isPlainFile(Value file);
std::string pathOfFile(Value file);

/// In the commands of every file.
void renameInFiles(Value type, Value old, Value fresh);

/// For a workspace whose files lack the property FILESTARS: the stars of those with a header stay comments.
void noteStarsOfEarlierFiles();

/// The names that a definition of a plain file has had, before or since, by which it keeps its place there.
Value otherNamesIn(Value file, Value name);

}  // namespace reprise
