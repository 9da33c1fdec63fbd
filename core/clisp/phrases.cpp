#include "core/clisp/phrases.h"

#include "core/base/errors.h"
#include "core/eval/hooks.h"
#include "core/eval/translator.h"
#include "core/memory/definitions.h"
#include "core/syntax/number_syntax.h"
#include "core/syntax/printer.h"

namespace reprise {

Value withoutComments(Value list) {
    ListBuilder kept;
    for (const Value element : elements(list)) {
        if (!isComment(element)) kept.add(element);
    }
    return kept.list();
}

Value splitAssignments(Value list) {
    ListBuilder result;
    for (Value rest = list; rest.isCons(); rest = cdr(rest)) {
        const Value element = car(rest);
        const TextView name = element.isSymbol() ? nameOf(element) : U"";
        const std::size_t arrow = name.find(U'_');
        // A name like MY_LIST that stands before or after an arrow is a name.
        const bool isWholeName = cadr(rest) == "_"_s || car(result.lastCell()) == "_"_s;
        if (arrow == TextView::npos || name.size() == 1 || isWholeName) {
            result.add(element);
            continue;
        }
        if (arrow > 0) result.add(intern(name.substr(0, arrow)));
        result.add("_"_s);
        const TextView value = name.substr(arrow + 1);
        if (value == U"'") {
            rest = cdr(rest);
            result.add(quoted(car(rest)));
        } else if (!value.empty()) {
            result.add(value.front() == U'\'' ? quoted(atomFromText(value.substr(1))) : atomFromText(value));
        }
    }
    return result.list();
}

Value segmentForms(Value segment) {
    const Value items = withoutComments(segment);
    const Value head = car(items);
    if (!cdr(items) || !isVariable(head)) return items;
    if (cadr(items) == "_"_s && cddr(items))
        return cons(list("SETQ"_s, head, caddr(items)), segmentForms(cdddr(items)));
    if (const TextView name = nameOf(head); name.size() > 1 && name.ends_with(U'_')) {
        return segmentForms(listStar(intern(name.substr(0, name.size() - 1)), "_"_s, cdr(items)));
    }
    return definitionOf(head) && symbolOf(head).value == NOBIND ? list(items) : items;
}

Value segmentForm(Value segment) { return prognOf(segmentForms(segment)); }

Value withWordsRespelled(Value statement, Value words) {
    ListBuilder result;
    for (const Value cell : tails(statement)) {
        const Value item = car(cell);
        // A word stands between two operands; a variable would follow a word or an operator.
        const Value before = car(result.lastCell());
        const bool followsOperand =
            before.isCons() || (cell != cdr(statement) && !memb(upperCaseWord(before), words) && before != "_"_s);
        const bool isStray = cell != statement && cdr(cell) && followsOperand && isVariable(item) &&
                             symbolOf(item).value == NOBIND && nameOf(item).size() > 2 &&
                             !memb(upperCaseWord(item), words) && !memb(upperCaseWord(cadr(cell)), words);
        const bool isLower = isStray && item != upperCaseWord(item);
        ListBuilder candidates;
        for (const Value word : elements(isStray ? words : NIL))
            candidates.add(isLower ? intern(lowerCase(nameOf(word))) : word);
        result.add(isStray && cadr(cell) != "_"_s ? respelled(item, candidates.list(), cell).value_or(item) : item);
    }
    return result.list();
}

Value knownOrRespelled(Value word, bool isKnown, const std::function<Value()>& candidates, Value form) {
    if (isKnown || !hooks().respell) return word;
    const Value cell = memb(word, form) ? memb(word, form) : memb(word, cadr(form));
    return respelled(word, candidates(), cell).value_or(word);
}

Value Temporaries::hold(Value form) {
    const bool isConstant = form.isCons() ? car(form) == "QUOTE"_s : !isVariable(form);
    if (isConstant || (form.isSymbol() && symbolOf(form).isPrivate)) return form;
    const Value variable = temporaryVariable();
    bindings_.add(list(variable, form));
    return variable;
}

void failInForm(Value form, const std::string& problem, const std::string& advice) {
    LispError error(ErrorKind::IllegalArgument, form, problem + " in " + describeForm(form));
    error.advice = advice;
    throw std::move(error);
}

}  // namespace reprise
