#include "core/base/native_stack.h"

#include <malloc.h>
#include <pthread.h>

#include <exception>
#include <system_error>

#include "core/base/errors.h"
#include "core/base/limits.h"

namespace reprise {

std::uintptr_t nativeStackFloor = 0;

namespace {

/// Room for the frames between two checks, and for reporting the error.
constexpr std::size_t reserveBytes = std::size_t{4} << 20;

const void* stackEnd = nullptr;

struct Job {
    const std::function<void()>* body;
    std::exception_ptr failure;
};

void* runJob(void* argument) {
    Job& job = *static_cast<Job*>(argument);
    stackEnd = __builtin_frame_address(0);
    nativeStackFloor = reinterpret_cast<std::uintptr_t>(stackEnd) - limits::nativeStackBytes + reserveBytes;
    try {
        (*job.body)();
    } catch (...) {
        job.failure = std::current_exception();
    }
    return nullptr;
}

}  // namespace

void runOnLispStack(const std::function<void()>& body) {
#ifdef __GLIBC__
    // By default a thread's heap grows a page at a time, and goes back to the system at every chance. The
    // calls and page faults of that cost more than the work itself in a large UNDO, or a key in a long draft.
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_TOP_PAD, 16 << 20);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, limits::nativeStackBytes);
    Job job{&body, nullptr};
    pthread_t thread{};
    const int problem = pthread_create(&thread, &attributes, runJob, &job);
    pthread_attr_destroy(&attributes);
    if (problem != 0) throw std::system_error(problem, std::generic_category(), "Lisp's thread could not start");
    pthread_join(thread, nullptr);
    if (job.failure) std::rethrow_exception(job.failure);
}

const void* nativeStackEnd() { return stackEnd; }

void failTooDeep() {
    fail(ErrorKind::StackOverflow, NIL,
         "The data or the calls are nested too deeply to follow. Look for a list that contains itself");
}

}  // namespace reprise
