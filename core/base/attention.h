#pragma once

#include <atomic>

// How other threads, signal handlers and the allocator get the machine to stop at its next poll.
namespace reprise {

enum class Attention : unsigned { Collect = 1, Interrupt = 2, Requests = 4, Pause = 8, Reads = 16 };

extern std::atomic<unsigned> pendingAttention;

/// Safe in a signal handler and on any thread.
inline void askAttention(Attention reason) { pendingAttention.fetch_or(static_cast<unsigned>(reason)); }

inline bool isPending(Attention reason) {
    return (pendingAttention.load(std::memory_order_relaxed) & static_cast<unsigned>(reason)) != 0;
}

/// Returns whether it was pending.
inline bool takeAttention(Attention reason) {
    if (!isPending(reason)) return false;
    pendingAttention.fetch_and(~static_cast<unsigned>(reason));
    return true;
}

[[noreturn]] void failInterrupted();

/// While this is set on the Lisp thread, an interrupt waits. It is for C++ that must not be left half done.
inline bool areInterruptsHeld = false;

/// For built-ins that may run long. Unlike a poll, it never collects.
inline void checkInterrupt() {
    if (isPending(Attention::Interrupt) && !areInterruptsHeld && takeAttention(Attention::Interrupt)) failInterrupted();
}

}  // namespace reprise
