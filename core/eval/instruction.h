#pragma once

#include "core/memory/symbol.h"

// The bytecode: a stack machine whose instructions all have one size and one shape.
//
// With shallow binding, a variable's value and a constant both sit at a fixed address. So an inlined
// built-in comes in variants by where its operands are, S for the stack and C for such a cell:
// (SUB1 N) is the one instruction SubtractCC, and (PLUS (F) (G)) ends in AddSS. An inlined built-in
// handles the common case alone, and calls the real one for the rest. A test jumps when its outcome
// equals `sense`.
namespace reprise {

// clang-format off
#define REPRISE_UNARY(OP, name) OP(name##S) OP(name##C)
#define REPRISE_BINARY(OP, name) OP(name##SS) OP(name##SC) OP(name##CC)
#define REPRISE_OPERATIONS(OP) \
    OP(Constant)       /* Pushes `constant`. */ \
    OP(Variable)       /* Pushes the value of `symbol`. */ \
    OP(SetBound)       /* Pops into `symbol`, which this code has bound. */ \
    OP(SetFree)        /* Pops into `symbol`, through the barrier. */ \
    OP(Duplicate) \
    OP(Drop)           /* Pops `count` values. */ \
    OP(Slide)          /* Removes `count` values from under the top one. */ \
    OP(Bind)           /* Pops a value and binds `symbol` to it. */ \
    OP(Unbind)         /* Ends `count` bindings. */ \
    OP(Jump) \
    OP(Loop)           /* Jumps backwards, and polls. */ \
    OP(KeepIfTrue)     /* Jumps if the top value is not NIL, and otherwise pops it. */ \
    OP(Select)         /* Jumps unless the top value is the key `constant` or among those keys. */ \
    OP(Call)           /* Calls the definition of `symbol` with `count` arguments. */ \
    OP(Call1) OP(Call2) OP(Call3) \
    OP(CallBuiltin)    /* Calls the C++ body of the built-in `constant` with `count` arguments. */ \
    OP(CallEval)       /* The same for EVAL, with shortcuts. */ \
    OP(Apply)          /* Calls the function that lies under `count` arguments. */ \
    OP(ApplyList)      /* Pops a list and a function, and calls the one with the other. */ \
    OP(Evaluate)       /* Compiles and evaluates the source form now, which could not be done before. */ \
    OP(JumpIfFresh)    /* Jumps unless this code has gone stale while running. */ \
    OP(Return) OP(Return1) OP(Return2) OP(Return3) /* The number is that of the bindings to end. */ \
    OP(Leave)          /* Returns from a frame that has something to do on the way out. */ \
    OP(FarGo)          /* GO to the label `constant`, found on the stack. */ \
    OP(FarReturn)      /* RETURN from a PROG that is found on the stack. */ \
    OP(Resume)         /* Ends cleanup code: pops the transfer that it held up, if any, and goes on with it. */ \
    OP(Halt)           /* Returns to C++. */ \
    OP(List)           /* Makes a list of `count` values. */ \
    REPRISE_UNARY(OP, Car) REPRISE_UNARY(OP, Cdr) \
    REPRISE_UNARY(OP, TestNil) REPRISE_UNARY(OP, TestList) REPRISE_UNARY(OP, TestZero) \
    REPRISE_BINARY(OP, Add) REPRISE_BINARY(OP, Subtract) REPRISE_BINARY(OP, Multiply) REPRISE_BINARY(OP, Divide) \
    REPRISE_BINARY(OP, Remainder) REPRISE_BINARY(OP, BitAnd) REPRISE_BINARY(OP, Element) REPRISE_BINARY(OP, Field) \
    REPRISE_BINARY(OP, Cons) REPRISE_BINARY(OP, SetCar) REPRISE_BINARY(OP, SetCdr) \
    REPRISE_BINARY(OP, TestEq) REPRISE_BINARY(OP, TestLess) REPRISE_BINARY(OP, TestGreater)
// clang-format on

#define REPRISE_ENUMERATOR(name) name,
enum class Op : std::uint8_t { REPRISE_OPERATIONS(REPRISE_ENUMERATOR) };
#undef REPRISE_ENUMERATOR

struct Instruction {
    Op op;
    bool sense = false;
    std::uint8_t cellOperands = 0;  ///< How many of an inlined built-in's operands are cells.
    bool takesFloats = false;       ///< Set for PLUS, say, and not for IPLUS.
    std::int32_t count = 0;         ///< For a jump, its distance in instructions.
    union {
        Symbol* symbol = nullptr;
        const Value* first;
    };
    union {
        Value constant = NIL;
        const Value* second;
    };
};

}  // namespace reprise
