#include "core/editor/scope.h"

#include "core/base/errors.h"
#include "core/base/native_stack.h"
#include "core/clisp/iteration_words.h"
#include "core/clisp/phrases.h"
#include "core/editor/editor.h"
#include "core/eval/calls.h"
#include "core/eval/translator.h"

namespace reprise {
namespace {

bool isLoop(Value form) { return isIterationWord(car(form)) && !symbolOf(car(form)).definition; }
bool isProg(Value form) { return car(form) == "PROG"_s || car(form) == "PROG*"_s; }

void addLoopVariables(ListBuilder& names, Value operand) {
    beforeDescending();
    for (Value rest = splitAssignments(operand); rest; rest = cdr(rest)) {
        if (car(rest) == "_"_s) {
            rest = cdr(rest);
        } else if (isVariable(car(rest)) && !isWord(car(rest), "OLD")) {
            names.add(car(rest));
        } else if (car(rest).isCons()) {
            addLoopVariables(names, car(rest));
        }
    }
}

/// Collects the variables that a form uses without binding them itself.
class FreeUses {
public:
    void visit(Value form, Value bound, bool isInProg) {
        if (isVariable(form) && !memb(form, bound) && !memb(form, used)) used = cons(form, used);
        if (!form.isCons() || car(form) == "QUOTE"_s || isComment(form)) return;
        beforeDescending();
        const Value head = upperCaseWord(car(form));
        if (!isInProg && (head == "RETURN"_s || head == "GO"_s)) jumpsOut = true;
        const Value setters =
            list("SETQ"_s, "SETQQ"_s, "PUSH"_s, "PUSHNEW"_s, "PUSHLIST"_s, "POP"_s, "ADD"_s, "CHANGE"_s, "SWAP"_s);
        if (memb(head, setters) && !memb(cadr(form), bound)) set = cons(cadr(form), set);
        const Value inner = append(variablesBoundBy(form), bound);
        const bool hasEntries = isProg(form) || head == "LET"_s || head == "LET*"_s;
        for (const Value entry : elements(hasEntries ? cadr(form) : NIL)) visit(cadr(entry), bound, isInProg);
        for (const Value part : elements(hasEntries ? cddr(form) : head.isCons() ? form : cdr(form))) {
            // A clause of COND starts with a test, where a form has a function's name.
            if (head == "COND"_s && part.isCons() && !isComment(part)) visit(car(part), inner, isInProg);
            visit(part, inner, isInProg || isProg(form) || isLoop(form));
        }
    }

    Value used;
    Value set;
    bool jumpsOut = false;
};

}  // namespace

Value variablesBoundBy(Value form) {
    ListBuilder names;
    const Value head = car(form);
    if (isLambdaExpression(form) || isProg(form) || head == "LET"_s || head == "LET*"_s) {
        for (const Value entry : elements(isVariable(cadr(form)) ? list(cadr(form)) : cadr(form))) {
            const Value name = entry.isCons() ? car(entry) : entry;
            if (isVariable(name) && name != "*"_s) names.add(name);
        }
    } else if (isLoop(form)) {
        for (const Value rest : tails(form)) {
            if (!memb(builtinIterationWord(car(rest)), list("FOR"_s, "AS"_s, "BIND"_s))) continue;
            ListBuilder operand;
            for (Value item = cdr(rest); item.isCons() && (item == cdr(rest) || !isIterationWord(car(item)));
                 item = cdr(item))
                operand.add(car(item));
            addLoopVariables(names, operand.list());
        }
    }
    return names.list();
}

Value variablesInScope(const EditChain& chain) {
    ListBuilder names;
    for (EditChain above = chain; above.upToOwner();) names.addAll(reverse(variablesBoundBy(above.current())));
    return names.list();
}

Value variablesToPass(const EditChain& chain) {
    FreeUses uses;
    uses.visit(chain.subject(), NIL, false);
    if (uses.jumpsOut) Editor::refuse("it has a GO or a RETURN that belongs to the code around it");
    Value passed;
    for (const Value name : elements(variablesInScope(chain))) {
        if (memb(name, uses.set))
            Editor::refuse("it sets " + describe(name) + ", which the code around it would no longer see");
        if (memb(name, uses.used) && !memb(name, passed)) passed = cons(name, passed);
    }
    return passed;
}

}  // namespace reprise
