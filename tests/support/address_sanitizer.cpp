// What AddressSanitizer needs to get on with Lisp's stack. A build that has it links this into every program.
#include <cstdint>

#include "core/base/native_stack.h"

extern "C" {

void __asan_unpoison_memory_region(const volatile void* start, std::size_t bytes);
void __real___asan_handle_no_return();

/// It would otherwise move local variables off the stack, where they are no roots.
const char* __asan_default_options() { return "detect_stack_use_after_return=0:allocator_may_return_null=1"; }

/// Before a throw it clears its marks on the stack, but gives up if that is more than 64 MB deep.
void __wrap___asan_handle_no_return() {
    const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
    const auto end = reinterpret_cast<std::uintptr_t>(reprise::nativeStackEnd());
    constexpr std::uintptr_t reserve = 1 << 20;
    if (here + reserve > reprise::nativeStackFloor && here < end)
        return __asan_unpoison_memory_region(__builtin_frame_address(0), end - here);
    __real___asan_handle_no_return();
}
}
