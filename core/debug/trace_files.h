#pragma once

#include <iosfwd>

#include "core/debug/call_tree.h"

namespace reprise {

/// For a file, which has no window to fit.
CallTree treeForPrinting(const Recording& recording);

void writeTraceSvg(const Recording& recording, std::ostream& file);

/// One page that needs nothing else: the tree, and a slider that moves through the calls and returns.
void writeTraceHtml(const Recording& recording, std::ostream& file);

/// In the Trace Event format.
void writeTraceJson(const Recording& recording, std::ostream& file);

}  // namespace reprise
