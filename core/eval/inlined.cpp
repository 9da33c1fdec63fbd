// The built-ins that compile to instructions of their own.
#include <optional>
#include <unordered_map>

#include "core/eval/compiler.h"
#include "core/memory/lists.h"

namespace reprise {
namespace {

enum class Shape : std::uint8_t { Unary, Binary, Folded, WithOne };

struct Inlined {
    Op op;  ///< The variant with every operand on the stack.
    Shape shape;
    Value general;
    bool isTest = false;
    bool isNegated = false;
};

const Inlined* inlinedVersion(const Builtin& builtin) {
    using enum Shape;
    static const std::unordered_map<Value, Inlined, ValueHash> table{
        {"CONS"_s, {Op::ConsSS, Binary, "CONS"_s}},
        {"RPLACA"_s, {Op::SetCarSS, Binary, "RPLACA"_s}},
        {"RPLACD"_s, {Op::SetCdrSS, Binary, "RPLACD"_s}},
        {"PLUS"_s, {Op::AddSS, Folded, "PLUS"_s}},
        {"IPLUS"_s, {Op::AddSS, Folded, "IPLUS"_s}},
        {"ADD1"_s, {Op::AddSS, WithOne, "IPLUS"_s}},
        {"DIFFERENCE"_s, {Op::SubtractSS, Binary, "DIFFERENCE"_s}},
        {"IDIFFERENCE"_s, {Op::SubtractSS, Binary, "IDIFFERENCE"_s}},
        {"SUB1"_s, {Op::SubtractSS, WithOne, "IDIFFERENCE"_s}},
        {"-"_s, {Op::SubtractSS, Folded, "DIFFERENCE"_s}},
        {"TIMES"_s, {Op::MultiplySS, Folded, "TIMES"_s}},
        {"ITIMES"_s, {Op::MultiplySS, Folded, "ITIMES"_s}},
        {"QUOTIENT"_s, {Op::DivideSS, Binary, "QUOTIENT"_s}},
        {"IQUOTIENT"_s, {Op::DivideSS, Binary, "IQUOTIENT"_s}},
        {"REMAINDER"_s, {Op::RemainderSS, Binary, "REMAINDER"_s}},
        {"IREMAINDER"_s, {Op::RemainderSS, Binary, "IREMAINDER"_s}},
        {"ELT"_s, {Op::ElementSS, Binary, "ELT"_s}},
        {"FETCHFIELD"_s, {Op::FieldSS, Binary, "FETCHFIELD"_s}},
        {"LOGAND"_s, {Op::BitAndSS, Folded, "LOGAND"_s}},
        {"EQ"_s, {Op::TestEqSS, Binary, "EQ"_s, true}},
        {"NEQ"_s, {Op::TestEqSS, Binary, "EQ"_s, true, true}},
        {"LESSP"_s, {Op::TestLessSS, Binary, "LESSP"_s, true}},
        {"ILESSP"_s, {Op::TestLessSS, Binary, "ILESSP"_s, true}},
        {"<"_s, {Op::TestLessSS, Binary, "LESSP"_s, true}},
        {"GEQ"_s, {Op::TestLessSS, Binary, "LESSP"_s, true, true}},
        {"IGEQ"_s, {Op::TestLessSS, Binary, "ILESSP"_s, true, true}},
        {">="_s, {Op::TestLessSS, Binary, "LESSP"_s, true, true}},
        {"GREATERP"_s, {Op::TestGreaterSS, Binary, "GREATERP"_s, true}},
        {"IGREATERP"_s, {Op::TestGreaterSS, Binary, "IGREATERP"_s, true}},
        {">"_s, {Op::TestGreaterSS, Binary, "GREATERP"_s, true}},
        {"LEQ"_s, {Op::TestGreaterSS, Binary, "GREATERP"_s, true, true}},
        {"ILEQ"_s, {Op::TestGreaterSS, Binary, "IGREATERP"_s, true, true}},
        {"<="_s, {Op::TestGreaterSS, Binary, "GREATERP"_s, true, true}},
        {"ZEROP"_s, {Op::TestZeroS, Unary, "ZEROP"_s, true}},
        {"LISTP"_s, {Op::TestListS, Unary, "LISTP"_s, true}},
        {"NLISTP"_s, {Op::TestListS, Unary, "LISTP"_s, true, true}},
    };
    const auto found = table.find(builtin.name);
    return found != table.end() ? &found->second : nullptr;
}

bool hasRightCount(const Inlined& inlined, Value arguments) {
    const std::size_t count = length(arguments);
    if (cdr(lastCell(arguments))) return false;
    return inlined.shape == Shape::Folded ? count >= 2 : count == (inlined.shape == Shape::Binary ? 2 : 1);
}

/// The address of the expression's value, if it is a variable or a constant.
const Value* cellOperand(Compiler& compiler, Value cell) {
    Value expression = car(cell);
    if (isVariable(expression) && !isKeyword(expression)) return &compiler.variable(expression).value;
    if (expression.isCons()) {
        const Builtin* builtin = compiler.builtinOf(expression);
        if (builtin == nullptr || builtin->name != "QUOTE"_s || cddr(expression)) return nullptr;
        if (!cdr(expression).isCons() || cadr(expression) == NOBIND) return nullptr;
        compiler.readList(expression);
        expression = cadr(expression);
    }
    return compiler.out.keep(expression);
}

/// An operand that is NIL, rather than a cell, has been pushed already.
void emitOperation(Compiler& compiler, const Inlined& inlined, Value left, std::optional<Value> right) {
    const Value* second = right ? cellOperand(compiler, *right) : nullptr;
    const Value* first = left && (!right || second != nullptr) ? cellOperand(compiler, left) : nullptr;
    if (left && first == nullptr) compiler.compile(left, Use::Value);
    if (right && second == nullptr) compiler.compile(*right, Use::Value);
    const int cells = (first != nullptr ? 1 : 0) + (second != nullptr ? 1 : 0);
    const int popped = (right ? 2 : 1) - cells;
    const auto op = static_cast<Op>(static_cast<int>(inlined.op) + cells);
    Instruction& instruction = compiler.out.emit(op, (inlined.isTest ? 0 : 1) - popped);
    instruction.cellOperands = static_cast<std::uint8_t>(cells);
    instruction.takesFloats = !nameOf(inlined.general).starts_with(U'I');
    instruction.first = first;
    instruction.second = second;
    compiler.out.lastSpot().operands = {left, right.value_or(NIL)};
    compiler.out.lastSpot().isNegated = inlined.isNegated;
    compiler.out.lastSpot().general = symbolOf(inlined.general).builtin;
}

void emitInlined(Compiler& compiler, const Inlined& inlined, Value arguments) {
    if (inlined.shape == Shape::Unary) return emitOperation(compiler, inlined, arguments, std::nullopt);
    if (inlined.shape == Shape::WithOne) return emitOperation(compiler, inlined, arguments, list(Value::small(1)));
    for (const Value cell : tails(cdr(arguments))) {
        emitOperation(compiler, inlined, cell == cdr(arguments) ? arguments : NIL, cell);
    }
}

bool compileAccessor(Compiler& compiler, TextView name, Value arguments) {
    const bool isAccessor = name.size() > 2 && name.front() == U'C' &&
                            name.find_first_not_of(U"AD", 1) == name.size() - 1 && name.back() == U'R';
    if (!isAccessor || !arguments || cdr(arguments)) return false;
    for (std::size_t index = name.size() - 2; index > 0; --index, arguments = NIL) {
        const bool isCar = name[index] == U'A';
        emitOperation(compiler, {isCar ? Op::CarS : Op::CdrS, Shape::Unary, isCar ? "CAR"_s : "CDR"_s}, arguments,
                      std::nullopt);
    }
    return true;
}

/// AND stops at a false argument, OR at a true one.
void compileConnective(Compiler& compiler, Value arguments, bool stopsAt, bool sense, Label& target) {
    Label past;
    for (const Value cell : tails(arguments)) {
        const bool isLast = !cdr(cell);
        compiler.compileTest(cell, isLast ? sense : stopsAt, isLast || stopsAt == sense ? target : past);
    }
    compiler.out.place(past);
}

}  // namespace

void compileNilTest(Compiler& compiler, Value cell, bool sense, Label& target) {
    emitOperation(compiler, {Op::TestNilS, Shape::Unary, "NULL"_s, true, true}, cell, std::nullopt);
    compiler.out.aim(target, !sense);
}

bool compileInlinedTest(Compiler& compiler, const Builtin& builtin, Value form, bool sense, Label& target) {
    const Value arguments = cdr(form);
    if (!arguments.isCons() || cdr(lastCell(form))) return false;
    compiler.readList(form);
    if (builtin.name == "NULL"_s && !cdr(arguments)) {
        compiler.compileTest(arguments, !sense, target);
        return true;
    }
    if (builtin.name == "AND"_s || builtin.name == "OR"_s) {
        compileConnective(compiler, arguments, builtin.name == "OR"_s, sense, target);
        return true;
    }
    const Inlined* inlined = inlinedVersion(builtin);
    if (inlined == nullptr || !inlined->isTest || !hasRightCount(*inlined, arguments)) return false;
    emitInlined(compiler, *inlined, arguments);
    compiler.out.aim(target, sense != inlined->isNegated);
    return true;
}

bool compileInlined(Compiler& compiler, const Builtin& builtin, Value form, Use use) {
    const Value arguments = cdr(form);
    const Inlined* inlined = inlinedVersion(builtin);
    if (builtin.name == "LIST"_s) {
        const std::int32_t count = compiler.compileArguments(arguments);
        compiler.out.emit(Op::List, 1 - count, count);
    } else if (builtin.name == "APPLY*"_s && arguments) {
        const std::int32_t count = compiler.compileArguments(arguments) - 1;
        compiler.out.emit(Op::Apply, -count, count);
    } else if (inlined != nullptr && !inlined->isTest && hasRightCount(*inlined, arguments)) {
        emitInlined(compiler, *inlined, arguments);
    } else if (!compileAccessor(compiler, nameOf(builtin.name), arguments)) {
        return false;
    }
    compiler.finishValue(use);
    return true;
}

}  // namespace reprise
