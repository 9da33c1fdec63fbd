#pragma once

#include <iosfwd>

#include "core/debug/recording.h"

namespace reprise {

/// The call tree, as the window draws it.
void writeTraceSvg(const Recording& recording, std::ostream& file);

/// The Trace Event format, which Perfetto opens.
void writeTraceJson(const Recording& recording, std::ostream& file);

}  // namespace reprise
