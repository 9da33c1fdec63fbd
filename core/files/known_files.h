#pragma once

#include <string>

#include "core/memory/lists.h"

// The files on FILELST. Each is known by its real path, and goes by a symbol: its root name, such as UTIL, or for a
// later file with the same root, that with a folder before it, such as LIB/UTIL. The symbol's properties are
//
//   FILE          (real-path)
//   FILEITEMS     (PLAIN command...), if the file has no commands of its own
//   FILESTATE     how it was when it was last read or written; see file_state.h
//   FILEFORMS     forms that are to change; see kept_forms.h
//   FILESHADOWED  its own definitions of names that another file has defined since; see clashes.h
//   FILERENAMES   lists of the names that one definition has had
//   FILECOPIES    fingerprints of the copies that were saved elsewhere
namespace reprise {

Value loadedFiles();

/// In capitals, without folder or extension.
Value rootNameOf(const std::string& path);

/// NIL if none.
Value knownFileAt(const std::string& path);

/// The known file that a name, a root name or a path surely stands for; or NIL.
Value knownFileNamed(Value name);

/// The same, or else the root name.
Value fileNamed(Value name);

/// These make the file known, unless it is. A new one that ends in .lisp is plain.
Value noticeFileAt(const std::string& path);
Value noticeFile(Value name);

/// Whether another known file has the same root name.
bool hasNamesake(Value file);

std::string pathOfFile(Value file);

/// The last part of its path, with a folder if it has a namesake.
std::string titleOfFile(Value file);
bool isPlainFile(Value file);

/// Such as UTILCOMS.
Value commandsVariableOf(Value file);

/// Calls a function of resources/lisp/package.lisp, whatever the user has defined.
Value callFilePackage(Value builtin, std::initializer_list<Value> arguments);

}  // namespace reprise
