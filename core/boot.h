#pragma once

namespace reprise {

/// Makes the Lisp world what it is at start: every built-in, and nothing of the user's. There is one
/// world in a process; calling this again discards it.
void bootLisp();

}  // namespace reprise
