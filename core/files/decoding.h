#pragma once

#include "core/base/text.h"

namespace reprise {

/// The text of a source file, however it was saved, with LF ending every line. A byte-order mark decides
/// the encoding; without one it is UTF-16 if it looks it, then UTF-8 if it is valid, then the Xerox
/// character code if Medley wrote it, and otherwise Windows-1252, which includes Latin-1.
Text decodeSource(std::string_view bytes);

}  // namespace reprise
