#pragma once

#include "core/eval/code.h"

// The machine's three stacks: values, bindings and frames. Binding is shallow: a symbol holds its newest
// value, and each binding keeps the value that it hides.
namespace reprise {

struct Binding {
    Symbol* symbol;
    Value hidden;
};

struct Frame {
    const Instruction* caller;  ///< The instruction that made the call; execution goes on after it.
    Code* code;
    Value* values;
    Binding* bindings;
};

/// The dispatch loop keeps the first four in registers, and stores them before it calls anything.
struct Machine {
    const Instruction* instruction = nullptr;
    Value* values = nullptr;      ///< One past the top.
    Binding* bindings = nullptr;  ///< One past the top.
    Frame* frame = nullptr;

    Value* valueLimit = nullptr;
    Binding* bindingLimit = nullptr;
    Frame* frameLimit = nullptr;

    Value* firstValue = nullptr;
    Binding* firstBinding = nullptr;
    Frame* firstFrame = nullptr;  ///< A boundary that is never left.

    void push(Value value) { *values++ = value; }
    Value pop() { return *--values; }

    void bind(Symbol& symbol, Value value) {
        *bindings++ = {&symbol, symbol.value};
        symbol.value = value;
    }

    void unbindTo(const Binding* mark) {
        while (bindings > mark) {
            --bindings;
            bindings->symbol->value = bindings->hidden;
        }
    }

    /// The instruction that `lower` is in the middle of.
    const Instruction* instructionOf(const Frame* lower) const {
        return lower == frame ? instruction : (lower + 1)->caller;
    }

    /// One past the last binding that `lower` made.
    Binding* bindingsEndOf(const Frame* lower) const { return lower == frame ? bindings : (lower + 1)->bindings; }
};
extern Machine machine;

/// Code that needs no more stack than this is entered with no check but that against the limits.
constexpr std::int32_t stackMargin = 4096;

void initialiseStacks();

/// Fails unless there is room for a frame with that many more values and bindings.
void requireStackRoom(std::size_t count);

/// Starts running `code` in a new frame, which owns the stack from `values` up.
void pushFrame(Code& code, Value* values);

/// Gives the system back the memory that a deep recursion touched.
void trimStacks();

bool isBoundOnStack(Symbol& symbol);

/// Where the value is kept that `symbol` had before the bindings from `later` on were made.
Value& valueCellBefore(Symbol& symbol, const Binding* later);
inline Value& topValueCell(Symbol& symbol) { return valueCellBefore(symbol, machine.firstBinding); }

/// Binds a variable for as long as it exists.
class ScopedBinding {
public:
    ScopedBinding(Value name, Value value);
    ~ScopedBinding() { machine.unbindTo(mark_); }
    ScopedBinding(const ScopedBinding&) = delete;
    ScopedBinding& operator=(const ScopedBinding&) = delete;

private:
    Binding* mark_;
};

void markMachine(Marker& marker);

}  // namespace reprise
