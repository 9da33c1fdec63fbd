#include "dwim/code_walk.h"

#include "core/base/native_stack.h"
#include "core/clisp/iteration_words.h"
#include "core/editor/scope.h"
#include "core/eval/calls.h"
#include "core/eval/translator.h"
#include "core/forms/builtin.h"
#include "core/memory/definitions.h"

namespace reprise {
namespace {

bool isAnyOf(Value word, std::initializer_list<std::string_view> words) {
    return std::any_of(words.begin(), words.end(), [&](std::string_view one) { return isWord(word, one); });
}

/// In a CLISP form, the lists are forms, and so are the atoms that follow a word and are not words or names.
void walkPhrases(const CodeWalk& walk, Value form, Value scope) {
    const bool namesField = isAnyOf(car(form), {"FETCH", "FFETCH", "REPLACE", "FREPLACE", "CREATE", "TYPE?", "WITH"});
    const bool hasOwnNames = isAnyOf(car(form), {"WITH", "PRINTOUT"});
    Value before = car(form);
    for (const Value cell : tails(namesField ? cddr(form) : cdr(form))) {
        const Value item = car(cell);
        const bool isWordItself =
            isIterationWord(item) || isAnyOf(item, {"THEN", "ELSE", "ELSEIF", "OF", "WITH", "USING", "COPYING",
                                                    "REUSING", "SMASHING", "OLD", "_"});
        const bool isBinding = isAnyOf(builtinIterationWord(before), {"FOR", "AS", "BIND", "DECLARE:"});
        const bool isName =
            !item.isCons() && (isWordItself || hasOwnNames || cadr(cell) == "_"_s || definitionOf(item));
        if (!isBinding && !isName && !isWord(car(form), "WITH")) walk.walkForm(cell, scope);
        if (isWordItself) before = item;
    }
}

}  // namespace

void CodeWalk::walkForms(Value cells, Value scope) const {
    for (const Value cell : tails(cells)) walkForm(cell, scope);
}

void CodeWalk::walkForm(Value cell, Value scope) const {
    if (isVariable(car(cell)) && onVariable) onVariable(cell, scope);
    if (!car(cell).isCons() || isComment(car(cell))) return;
    beforeDescending();
    const Value form = car(cell);
    if (onForm) onForm(form, scope);
    const Value head = car(form);
    const Value inner = append(variablesBoundBy(form), scope);
    if (isLambdaExpression(form)) return walkForms(cddr(form), inner);
    if (head.isCons()) return walkForms(car(head) == "NLAMBDA"_s ? list(head) : form, scope);
    if (head == "FUNCTION"_s)
        return cadr(form).isCons() ? walkForm(cdr(form), scope) : onFunctionName ? onFunctionName(cdr(form)) : void();
    if (head == "COND"_s || head == "SELECTQ"_s) {
        for (const Value rest : tails(cdr(form))) {
            const bool isClause = head == "COND"_s || (rest != cdr(form) && cdr(rest));
            if (!isComment(car(rest)))
                isClause ? walkForms(head == "COND"_s ? car(rest) : cdar(rest), scope) : walkForm(rest, scope);
        }
    } else if (isAnyOf(head, {"LET", "LET*", "PROG", "PROG*"})) {
        for (const Value entry : elements(cadr(form)))
            walkForms(isComment(entry) ? NIL : cdr(entry), nameOf(head).ends_with(U'*') ? inner : scope);
        for (const Value statement : tails(cddr(form))) {
            if (car(statement).isCons() || nameOf(head).front() == U'L') walkForm(statement, inner);
        }
    } else if (head == "SETQ"_s) {
        walkForms(cddr(form), scope);
    } else if (!definitionOf(head) && isClispWord(head)) {
        walkPhrases(*this, form, inner);
    } else if (const auto* builtin = as<Builtin>(definitionOf(head))) {
        const bool evaluates =
            builtin->evaluatesArguments() || isAnyOf(head, {"AND", "OR", "PROGN", "PROG1", "RETURN", "NLSETQ", "ERSETQ",
                                                            "RPTQ", "RESETLST", "CL:WHEN", "CL:UNLESS", "CL:IF"});
        if (evaluates) walkForms(cdr(form), scope);
    } else if (car(definitionOf(head)) != "NLAMBDA"_s && (definitionOf(head) || !isKnownOperator(head))) {
        walkForms(cdr(form), scope);
    }
}

}  // namespace reprise
