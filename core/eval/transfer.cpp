#include "core/eval/transfer.h"

#include "core/eval/calls.h"
#include "core/eval/hooks.h"
#include "core/eval/machine.h"
#include "core/memory/barrier.h"
#include "core/memory/collector.h"
#include "core/memory/lists.h"
#include "core/memory/strings.h"

namespace reprise {
namespace {

bool isInside(const Frame* frame, const Region& region) {
    const std::int32_t position = frame->code->positionOf(machine.instructionOf(frame));
    return region.begin <= position && position < region.end;
}

void land(const Region& region, std::int32_t position) {
    const Frame& frame = *machine.frame;
    machine.unbindTo(frame.bindings + region.bindings);
    machine.values = frame.values + region.values;
    machine.instruction = frame.code->instructions.data() + position;
}

/// Starts the top frame's innermost cleanup code that lies in the way, if there is any.
bool startCleanup(Transfer& transfer) {
    for (const Region& region : machine.frame->code->regions) {
        if (machine.frame == transfer.frame && &region == transfer.region) break;
        if (region.kind != Region::Kind::Protect || !isInside(machine.frame, region)) continue;
        land(region, region.landing);
        machine.push(NIL);
        machine.push(&transfer);
        return true;
    }
    return false;
}

void returnFromTarget(Transfer& transfer) {
    if (machine.frame->code->kind == CodeKind::Boundary) throw LispError(*transfer.error);
    if (!transfer.function) {
        popFrame(&transfer.value);
        return finishBuiltin(transfer.value);
    }
    // RETEVAL and RETAPPLY see the frame's arguments. Its last instruction returns their result.
    const Code& code = *machine.frame->code;
    machine.unbindTo(machine.frame->bindings + code.parameters.size());
    machine.values = machine.frame->values + (code.convention == Convention::Nospread ? 1 : 0);
    machine.instruction = &code.instructions.back() - 1;
    callWithList(transfer.function, transfer.value);
}

bool isTest(Op op) { return (op >= Op::TestNilS && op <= Op::TestZeroC) || op >= Op::TestEqSS; }

void finishExpression(Value value) {
    const Instruction& instruction = *machine.instruction;
    machine.values = machine.frame->values + machine.frame->code->spotOf(&instruction).depthAfter;
    if (!isTest(instruction.op)) machine.values[-1] = value;
    machine.instruction += isTest(instruction.op) && (value != NIL) == instruction.sense ? instruction.count : 1;
}

/// The innermost region, in any of the user's frames, that `accepts`.
template <class Predicate>
Transfer* transferToProg(Predicate accepts) {
    for (Frame* frame = machine.frame; frame > machine.firstFrame; --frame) {
        if (frame->code->isSystem) continue;
        for (const Region& region : frame->code->regions) {
            if (region.kind == Region::Kind::Prog && isInside(frame, region) && accepts(region)) {
                return make<Transfer>(frame, &region);
            }
        }
    }
    return nullptr;
}

Value labelMeantBy(Value label) {
    ListBuilder labels;
    transferToProg([&](const Region& region) {
        for (const auto& entry : region.labels) labels.add(entry.first);
        return false;
    });
    const Value cell = cdr(machine.frame->code->spotOf(machine.instruction).origin);
    if (const auto meant = respelled(label, labels.list(), car(cell) == label ? cell : NIL)) return *meant;
    fail(ErrorKind::IllegalGo, label, "No PROG around this GO has the label {}", describe(label));
}

Transfer& transferToCatcher(const LispError& error) {
    Frame* frame = machine.frame;
    for (; frame->code->kind != CodeKind::Boundary; --frame) {
        for (const Region& region : frame->code->regions) {
            if (region.kind == Region::Kind::Errorset && !error.passesErrorset() && isInside(frame, region)) {
                return *make<Transfer>(frame, &region);
            }
        }
    }
    return *make<Transfer>(frame, nullptr);
}

/// The name under which the user called the built-in that is running, if it is one.
Value objectingBuiltin() {
    const Code& code = *machine.frame->code;
    if (code.isSystem) return code.name;
    if (code.spots.empty()) return NIL;
    const SourceSpot& spot = code.spotOf(machine.instruction);
    if (spot.general == nullptr) return NIL;
    const Value head = car(spot.origin);
    return head.isSymbol() && head ? head : spot.general->name;
}

void notice(LispError& error) {
    error.noticed = true;
    const bool isAboutTheCall = error.kind != ErrorKind::User && error.kind != ErrorKind::UnboundAtom &&
                                error.kind != ErrorKind::UndefinedFunction && error.kind != ErrorKind::Interrupt &&
                                error.kind != ErrorKind::Abandoned && error.kind != ErrorKind::Reset;
    if (!isAboutTheCall || !error.place.empty()) {
        error.builtin = NIL;
    } else if (!error.builtin || machine.frame->code->isSystem) {
        error.builtin = objectingBuiltin();
    }
    if (error.builtin && nameOf(error.builtin).starts_with(U'\\')) error.builtin = NIL;
    for (const Frame* frame = machine.frame; frame > machine.firstFrame && !error.function; --frame) {
        if (!frame->code->isSystem) error.function = frame->code->name;
    }
    if (hooks().beforeUnwinding) hooks().beforeUnwinding(error);
    if (error.kind == ErrorKind::Abandoned) return;
    // For ERRORN and ERRORMESS. It is the machine's own state, which UNDO leaves alone.
    symbolOf("\\LASTERROR"_s).value =
        list(Value::small(static_cast<int>(error.kind)), error.culprit, makeString(error.message()));
}

/// The arguments of the built-in that has just objected, which are still on the stack.
Value objectedArguments() {
    const Op op = machine.instruction->op;
    const std::int32_t count = op == Op::CallBuiltin ? machine.instruction->count : op < Op::AddSS ? 1 : 2;
    return listOf(Args(machine.values - count, machine.values));
}

/// What the user's forms for this kind of error give, unless NIL, takes the place of the culprit.
void consultErrorTypes(const LispError& error) {
    const Value number = Value::small(static_cast<int>(error.kind));
    const bool isOutOfRoom = error.kind == ErrorKind::StackOverflow || error.kind == ErrorKind::StorageFull;
    const Value entry = isOutOfRoom ? NIL : assoc(number, symbolOf("ERRORTYPELST"_s).value);
    if (!entry) return;
    const bool canResume = isResumable(machine.frame);
    const bool isVariable = error.kind == ErrorKind::UnboundAtom;
    const Builtin* builtin =
        canResume && !isVariable ? machine.frame->code->spotOf(machine.instruction).general : nullptr;
    const Value arguments = builtin != nullptr ? objectedArguments() : NIL;
    const ScopedBinding noRecursion("ERRORTYPELST"_s, NIL);
    const ScopedBinding what("ERRORMESS"_s, list(number, error.culprit));
    const ScopedBinding where("ERRORPOS"_s, error.function);
    const Value substitute = evaluate(cons("PROGN"_s, cdr(entry)));
    if (substitute && canResume && isVariable) {
        const ScopedBinding meanwhile(error.culprit, substitute);
        const bool isOperand = machine.instruction->op > Op::List;
        resumeWith(machine.frame,
                   isOperand ? evaluate(car(machine.frame->code->spotOf(machine.instruction).cell)) : substitute);
    }
    if (const Value cell = substitute ? memb(error.culprit, arguments) : NIL) {
        setCar(cell, substitute);
        resumeWith(machine.frame, apply(builtin, arguments));
    }
}

}  // namespace

void Transfer::markParts(Marker& marker) const {
    marker.mark(value);
    marker.mark(function);
    if (error) marker.mark(error->culprit);
}

void carryOut(Transfer& transfer) {
    for (;;) {
        if (transfer.resumes && machine.frame == transfer.frame) return finishExpression(transfer.value);
        if (startCleanup(transfer)) return;
        if (machine.frame == transfer.frame) {
            if (transfer.region == nullptr) return returnFromTarget(transfer);
            land(*transfer.region, transfer.label.value_or(transfer.region->landing));
            if (!transfer.label) machine.push(transfer.value);
            return;
        }
        if (machine.frame->code->kind == CodeKind::Boundary) throw TransferInFlight{&transfer};
        popFrame(nullptr, transfer.error.has_value());
    }
}

bool isResumable(const Frame* frame) {
    if (frame->code->spots.empty()) return false;
    const Instruction* instruction = machine.instructionOf(frame);
    const Op op = instruction->op;
    const bool givesValue = op == Op::Variable || (op >= Op::Call && op <= Op::Evaluate) || op >= Op::List;
    return givesValue && instruction < &frame->code->instructions.back() - 1;
}

void resumeWith(Frame* frame, Value value) {
    auto* transfer = make<Transfer>(frame, nullptr);
    transfer->value = value;
    transfer->resumes = true;
    throw TransferInFlight{transfer};
}

void goToLabel(Value label) {
    std::int32_t position = 0;
    Transfer* transfer = transferToProg([&](const Region& region) {
        const auto found = std::find_if(region.labels.begin(), region.labels.end(),
                                        [&](const auto& entry) { return entry.first == label; });
        if (found != region.labels.end()) position = found->second;
        return found != region.labels.end();
    });
    if (transfer == nullptr) return goToLabel(labelMeantBy(label));
    transfer->label = position;
    carryOut(*transfer);
}

void returnFromProg(Value value) {
    Transfer* transfer = transferToProg([](const Region&) { return true; });
    if (transfer == nullptr) {
        fail(ErrorKind::IllegalReturn, value,
             "This RETURN is not inside a PROG or a loop. A function returns the value of its last form");
    }
    transfer->value = value;
    carryOut(*transfer);
}

void handleError(LispError error) {
    if (!error.noticed) {
        notice(error);
        consultErrorTypes(error);
    }
    Transfer& transfer = transferToCatcher(error);
    transfer.value = truth(error.kind != ErrorKind::Abandoned);
    transfer.error = std::move(error);
    carryOut(transfer);
}

}  // namespace reprise
