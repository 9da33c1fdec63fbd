#include "core/eval/stack.h"

#include <sys/mman.h>
#include <unistd.h>

#include <new>

#include "core/eval/errors.h"
#include "core/limits.h"
#include "core/memory/collector.h"
#include "core/memory/heap.h"

namespace reprise {

Machine machine;

namespace {

/// Address space only: a page costs memory once it is touched.
template <class Element>
Element* reserve(std::size_t count) {
    void* memory = mmap(nullptr, (count + 2 * stackMargin) * sizeof(Element), PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    // Only a deep recursion gets past the first part.
    constexpr std::size_t shallow = 100'000;
    preferHugePages(static_cast<Element*>(memory) + shallow, (count - shallow) * sizeof(Element));
    return static_cast<Element*>(memory);
}

void release(const void* inUse, const void* end) {
    constexpr std::uintptr_t keptBytes = 1 << 20;
    const std::uintptr_t from = (reinterpret_cast<std::uintptr_t>(inUse) + 2 * keptBytes) & ~(keptBytes - 1);
    const auto to = reinterpret_cast<std::uintptr_t>(end);
    if (from < to) madvise(reinterpret_cast<void*>(from), to - from, MADV_DONTNEED);
}

}  // namespace

void initialiseStacks() {
    if (machine.firstFrame != nullptr) return;
    machine.values = machine.firstValue = reserve<Value>(limits::stackValues);
    machine.bindings = machine.firstBinding = reserve<Binding>(limits::bindings);
    machine.frame = machine.firstFrame = reserve<Frame>(limits::frames);
    machine.valueLimit = machine.firstValue + limits::stackValues;
    machine.bindingLimit = machine.firstBinding + limits::bindings;
    machine.frameLimit = machine.firstFrame + limits::frames;
    *machine.frame = {nullptr, make<Code>(CodeKind::Boundary, NIL), machine.values, machine.bindings};
}

void requireStackRoom(std::size_t count) {
    const auto needed = static_cast<std::ptrdiff_t>(count);
    if (machine.frame < machine.frameLimit && machine.valueLimit - machine.values > needed &&
        machine.bindingLimit - machine.bindings > needed) {
        return;
    }
    fail(ErrorKind::StackOverflow, NIL, "The stack is full, {} calls deep. Look for a recursion that never ends",
         machine.frame - machine.firstFrame);
}

void pushFrame(Code& code, Value* values) {
    requireStackRoom(static_cast<std::size_t>(code.stackNeed));
    *++machine.frame = {machine.instruction, &code, values, machine.bindings};
    machine.instruction = code.entry;
}

void trimStacks() {
    release(machine.values, machine.valueLimit);
    release(machine.bindings, machine.bindingLimit);
    release(machine.frame, machine.frameLimit);
}

bool isBoundOnStack(Symbol& symbol) {
    const Binding* hinted = machine.firstBinding + symbol.bindingHint;
    if (hinted < machine.bindings && hinted->symbol == &symbol) return true;
    for (const Binding* binding = machine.bindings; binding-- != machine.firstBinding;) {
        if (binding->symbol != &symbol) continue;
        symbol.bindingHint = static_cast<std::uint32_t>(binding - machine.firstBinding);
        return true;
    }
    return false;
}

Value& valueCellBefore(Symbol& symbol, const Binding* later) {
    for (Binding* binding = machine.firstBinding + (later - machine.firstBinding); binding < machine.bindings;
         ++binding) {
        if (binding->symbol == &symbol) return binding->hidden;
    }
    return symbol.value;
}

ScopedBinding::ScopedBinding(Value name, Value value) : mark_(machine.bindings) {
    requireStackRoom(1);
    machine.bind(symbolOf(name), value);
}

void markMachine(Marker& marker) {
    marker.mark(Args(machine.firstValue, machine.values));
    for (const Binding* binding = machine.firstBinding; binding < machine.bindings; ++binding) {
        marker.mark(binding->hidden);
    }
    for (const Frame* frame = machine.firstFrame; frame <= machine.frame; ++frame) marker.mark(frame->code);
}

}  // namespace reprise
