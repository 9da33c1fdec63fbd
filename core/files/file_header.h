#pragma once

#include "core/files/parsed_file.h"

namespace reprise {

/// A file with a header that has no definitions yet.
std::string emptyFileWithHeader(Value commandsVariable);

/// The bytes of a file that Medley can load, with today's date and with a file map, if it has one, that is right.
std::string withFreshDateAndMap(const ParsedFile& file, const std::string& path);

/// The form (FILEMAP ...), or NIL.
Value fileMapIn(const ParsedFile& file);

/// What that form should be.
Value trueFileMapOf(const ParsedFile& file);

}  // namespace reprise
