#pragma once

#include <functional>
#include <iosfwd>
#include <string>

namespace reprise {

/// Writes beside the file and then renames, so that a failure leaves the old contents whole. If `backup` is
/// given, the old contents are kept under that path. Permissions, the owner and a symbolic link are kept.
void replaceFile(const std::string& path, const std::function<void(std::ostream&)>& write,
                 const std::string& backup = {});

/// Copies a file, with its permissions and owner, whole or not at all.
void keepCopy(const std::string& path, const std::string& copy);

/// Fails if the file is an SQLite database, as a workspace is; unless that text is in its schema.
void requireNoDatabaseAt(const std::string& path, std::string_view ownSchema = {});

}  // namespace reprise
