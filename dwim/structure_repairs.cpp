#include "dwim/structure_repairs.h"

#include "core/base/errors.h"
#include "core/eval/translator.h"
#include "core/forms/builtin.h"
#include "core/forms/walker.h"
#include "core/memory/trees.h"
#include "core/syntax/number_syntax.h"
#include "core/syntax/outline.h"
#include "core/syntax/printer.h"
#include "core/syntax/reader.h"
#include "dwim/corrector.h"

namespace reprise {
namespace {

bool isTClause(Value form) { return form.isCons() && car(form) == T; }
bool isOpenCond(Value form) { return car(form) == "COND"_s && cdr(form) && !isTClause(car(lastCell(form))); }
bool isKnownVariable(Value name, const LexicalEnvironment& scope) {
    return !isVariable(name) || symbolOf(name).value != NOBIND || scope.hasVariable(name);
}

Value upTo(Value list, Value end) {
    ListBuilder front;
    for (; list != end; list = cdr(list)) front.add(car(list));
    return front.list();
}

/// (... (COND ...) (T ...)), where both stand as forms.
StructureRepair clauseOutside(Value cell) {
    return {"move " + describeForm(cadr(cell)) + " into the COND before it", cell,
            cons(append(car(cell), cons(cadr(cell), NIL)), cddr(cell))};
}

/// (COND ... (test ... (T ...))) and (COND ... ((T ...))).
std::optional<StructureRepair> clauseInside(Value cond) {
    const Value last = lastCell(cond);
    const Value inner = lastCell(car(last));
    if (last == cond || !isTClause(car(inner)) || isTClause(car(last))) return std::nullopt;
    if (inner == car(last))
        return StructureRepair{"take the extra parentheses off " + describeForm(car(inner)), last, list(car(inner))};
    return StructureRepair{"make " + describeForm(car(inner)) + " a clause of its COND", last,
                           list(upTo(car(last), inner), car(inner))};
}

/// The parentheses are shifted 9 and 0 today, and were 8 and 9. The atom's text with the parenthesis for
/// its digit, if that leaves a known name.
std::optional<Text> unshifted(Value atom, const LexicalEnvironment& scope) {
    const TextView name = nameOf(atom);
    for (std::size_t index = 0; index < name.size(); ++index) {
        const TextView before = name.substr(0, index);
        const TextView after = name.substr(index + 1);
        const auto isKnownName = [&](TextView part) {
            return findSymbol(part) && (isKnownVariable(findSymbol(part), scope) || isKnownOperator(findSymbol(part)));
        };
        const bool opens = (name[index] == U'8' || name[index] == U'9') && findSymbol(after) &&
                           isKnownOperator(findSymbol(after)) && (before.empty() || isKnownName(before));
        const bool closes = (name[index] == U'9' || name[index] == U'0') && after.empty() && findSymbol(before) &&
                            scope.hasVariable(findSymbol(before));
        if (opens || closes) return Text(before) + (opens ? U" (" : U") ") + Text(after);
    }
    return std::nullopt;
}

/// Reads the whole again as it was meant to be typed.
std::optional<StructureRepair> shiftSlip(Value source, Value cell, const LexicalEnvironment& scope) {
    const Value atom = car(cell);
    const auto meant = isKnownVariable(atom, scope) || isKnownOperator(atom) ? std::nullopt : unshifted(atom, scope);
    if (!meant) return std::nullopt;
    const Value marker = "\\SLIP"_s;
    Text text = readableText(substitute(list(cons(atom, marker)), source));
    const std::size_t at = text.find(nameOf(marker));
    if (at == Text::npos || text.find(nameOf(marker), at + 1) != Text::npos) return std::nullopt;
    text.replace(at, nameOf(marker).size(), *meant);
    const Outline outline(text);
    if (outline.topLevel.size() != 1) return std::nullopt;
    const char* sign = meant->find(U'(') != Text::npos ? "(" : ")";
    return StructureRepair{fmt::format("read the digit in {} as {}", describe(atom), sign), source,
                           readFromText(toUtf8(text) + "]")};
}

/// (CARX) for (CAR X), unless the name is simply misspelled, or there is more than one way to cut it.
std::optional<StructureRepair> runOnWords(Value form, const LexicalEnvironment& scope) {
    if (!isVariable(car(form)) || isKnownOperator(car(form)) || isKnownVariable(car(form), scope)) return std::nullopt;
    if (!remarkOnUnprovided(car(form)).empty()) return std::nullopt;
    const TextView name = nameOf(car(form));
    std::optional<StructureRepair> found;
    for (std::size_t cut = 2; cut < name.size(); ++cut) {
        const Value function = findSymbol(name.substr(0, cut));
        const Value argument =
            looksLikeNumber(name.substr(cut)) ? atomFromText(name.substr(cut)) : findSymbol(name.substr(cut));
        if (!function || !argument || argument == T || !isKnownOperator(function) || !isKnownVariable(argument, scope))
            continue;
        const Builtin* builtin = symbolOf(function).builtin;
        const Value parameters = cadr(symbolOf(function).definition);
        const auto wanted = builtin != nullptr    ? builtin->arity()
                            : parameters.isCons() ? static_cast<int>(length(parameters))
                                                  : -1;
        const bool fillsAGap = wanted == static_cast<int>(length(form)) || (function == "SETQ"_s && length(form) == 2);
        if (!fillsAGap && !functionCorrector(car(form), -1).guess().names.empty()) continue;
        if (found) return std::nullopt;
        found = {fmt::format("split {} into {} {}", describe(car(form)), describe(function), describe(argument)), form,
                 listStar(function, argument, cdr(form))};
    }
    return found;
}

class SlipFinder : public Walker {
public:
    explicit SlipFinder(Value source) : source_(source) {}

    std::optional<StructureRepair> found;

private:
    void visitForm(Value cell, Purpose purpose) override {
        const Value form = car(cell);
        if (!found && isTClause(form) && cdr(lastCond_) == cell) found = clauseOutside(lastCond_);
        if (!found && car(form) == "COND"_s) found = clauseInside(form);
        if (!found && isVariable(car(form))) found = shiftSlip(source_, form, environment);
        if (!found) found = runOnWords(form, environment);
        if (!found) walkParts(form, purpose);
        if (isOpenCond(form)) lastCond_ = cell;
    }

    void visitName(const Mention& mention) override {
        if (!found && mention.part == Part::Value) found = shiftSlip(source_, mention.cell, environment);
    }

    Value source_;
    Value lastCond_;  ///< The cell of the latest COND that has no T clause.
};

}  // namespace

std::optional<StructureRepair> findStructureRepair(Value source) {
    SlipFinder finder(source);
    finder.walk(list(source));
    return finder.found;
}

Value interlispSpelling(Value form) {
    static const Values renamings{readFromText(
        "((NULL? . NULL) (EMPTY? . NULL) (EQ? . EQ) (EQV? . EQP) (EQL . EQP) (EQUAL? . EQUAL) (PAIR? . LISTP) (CONSP . "
        "LISTP) "
        "(LIST? . LISTP) (NUMBER? . NUMBERP) (SYMBOL? . LITATOM) (SYMBOLP . LITATOM) (STRING? . STRINGP) (ZERO? . "
        "ZEROP) "
        "(EVEN? . EVENP) (ODD? . ODDP) (INTEGERP . FIXP) (SET! . SETQ) (SETF . change) (BEGIN . PROGN) (DISPLAY . "
        "PRIN1) "
        "(PRINC . PRIN1) (NEWLINE . TERPRI) (FUNCALL . APPLY*) (REST . CDR) (SECOND . CADR) (THIRD . "
        "CADDR) "
        "(MOD . IMOD) (MODULO . IMOD) (/ . QUOTIENT) (INCF . add) (DEFVAR . RPAQ?) "
        "(DEFPARAMETER . RPAQ) (GET . GETPROP) (FILTER . SUBSET) (STRING . MKSTRING) (MAPCAN . MAPCONC))")};
    const Value head = upperCaseWord(car(form));
    if (head == "PLUSP"_s) return list("GREATERP"_s, cadr(form), Value::small(0));
    if (head == "DEFINE"_s && cddr(form)) {
        const bool isFunction = cadr(form).isCons();
        const Value definition = isFunction ? listStar("LAMBDA"_s, cdr(cadr(form)), cddr(form)) : caddr(form);
        if (car(definition) != "LAMBDA"_s) return cons("SETQ"_s, cdr(form));
        return list("DEFINEQ"_s, list(isFunction ? car(cadr(form)) : cadr(form), definition));
    }
    const Value pair = symbolOf(head.isSymbol() ? head : NIL).definition ? NIL : assoc(head, renamings.front());
    return pair ? cons(cdr(pair), cdr(form)) : NIL;
}

}  // namespace reprise
