#pragma once

#include <functional>
#include <iosfwd>
#include <string>

namespace reprise {

/// Writes beside the file and then renames, so that a failure leaves the old contents whole. If `backup` is
/// given, the old contents are kept under that path.
void replaceFile(const std::string& path, const std::function<void(std::ostream&)>& write,
                 const std::string& backup = {});

}  // namespace reprise
