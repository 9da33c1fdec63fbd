#include "core/eval/assembler.h"

#include "core/memory/heap.h"

namespace reprise {

Instruction& Assembler::emit(Op op, std::int32_t stackEffect, std::int32_t count) {
    // Beyond the values that are counted, an instruction may push its two operands.
    constexpr std::int32_t scratchValues = 2;
    depth += stackEffect;
    code_.stackNeed = std::max(code_.stackNeed, depth + scratchValues);
    code_.spots.push_back({cell, origin, {}, nullptr, false, depth});
    return code_.instructions.emplace_back(Instruction{op, true, 0, false, count, {}, {}});
}

void Assembler::aim(Label& target, bool sense) {
    code_.instructions.back().sense = sense;
    if (target.position == Label::unplaced) {
        target.waitingJumps.push_back(position() - 1);
    } else {
        code_.instructions.back().count = target.position - (position() - 1);
    }
}

void Assembler::emitJump(Label& target) {
    emit(target.position == Label::unplaced ? Op::Jump : Op::Loop, 0);
    aim(target);
}

void Assembler::place(Label& label) {
    label.position = position();
    for (const std::int32_t jump : label.waitingJumps) {
        code_.instructions[static_cast<std::size_t>(jump)].count = label.position - jump;
    }
}

void Assembler::finish() {
    emit(Op::ApplyList, 0);
    emit(Op::Return, 0);
    code_.entry = code_.instructions.data();
    countAllocation(code_.ownedBytes());
}

}  // namespace reprise
