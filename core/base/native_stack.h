#pragma once

#include <cstdint>
#include <functional>

#include "core/base/attention.h"

// The C++ stack of the one thread that runs Lisp.
namespace reprise {

/// Runs `body` as the Lisp thread, on a stack of `limits::nativeStackBytes`, and waits for it.
void runOnLispStack(const std::function<void()>& body);

/// The high end of that stack.
const void* nativeStackEnd();

extern std::uintptr_t nativeStackFloor;
[[noreturn]] void failTooDeep();

/// Every function that recurs on the user's data calls this first: it fails, rather than crash, when the
/// stack is nearly full, and it answers an interrupt.
inline void beforeDescending() {
    if (reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) < nativeStackFloor) failTooDeep();
    checkInterrupt();
}

}  // namespace reprise
