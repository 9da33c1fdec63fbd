#include "core/clisp/record_parts.h"

#include "core/base/native_stack.h"
#include "core/clisp/record_declaration.h"
#include "core/forms/operators.h"

namespace reprise {
namespace {

using PartVisitor = std::function<void(Part, Value)>;

void visitTree(Value tree, const PartVisitor& visit) {
    beforeDescending();
    for (const Value cell : tails(tree)) {
        if (car(cell).isCons() && !isComment(car(cell))) visitTree(car(cell), visit);
        if (isVariable(car(cell)) || isVariable(cdr(cell))) visit(Part::Fetch, cell);
    }
}

void visitFunctionOrForm(Value cell, const PartVisitor& visit) {
    const Value definition = car(cell);
    if (memb(car(definition), list("STANDARD"_s, "FAST"_s, "UNDOABLE"_s))) {
        for (const Value pair : alternateTails(definition)) visitFunctionOrForm(cdr(pair), visit);
    } else if (cell) {
        visit(definition.isCons() || definition == "DATUM"_s ? Part::Value : Part::Designator, cell);
    }
}

void visitLayout(Value type, Value cell, const PartVisitor& visit) {
    const Value layout = car(cell);
    if (!layout.isCons()) return visit(Part::Fetch, cell);
    if (type == "RECORD"_s || type == "TYPERECORD"_s) return visitTree(layout, visit);
    const bool hasOneEntry = (type == "ACCESSFNS"_s || type == "HASHLINK"_s) && !car(layout).isCons();
    for (const Value rest : tails(hasOneEntry ? list(layout) : layout)) {
        const Value entry = car(rest);
        if (isComment(entry)) continue;
        visit(Part::Fetch, entry.isCons() ? entry : rest);
        if (type == "HASHLINK"_s && cdr(entry)) visit(Part::Value, cdr(entry));
        for (const Value access : tails(type == "ACCESSFNS"_s ? cdr(entry) : NIL)) visitFunctionOrForm(access, visit);
    }
}

}  // namespace

void forRecordParts(Value declaration, const PartVisitor& visit) {
    beforeDescending();
    Value rest = cdr(declaration);
    if (!car(rest).isCons()) rest = cdr(rest);
    while (isComment(car(rest))) rest = cdr(rest);
    if (!rest.isCons()) return;
    visitLayout(car(declaration), rest, visit);
    for (const Value cell : tails(cdr(rest))) {
        const Value item = car(cell);
        if (item.isSymbol()) {
            if (cadr(cell) == "_"_s) visit(Part::Fetch, cell);
            if (nameOf(item).ends_with(U'_') && cdr(cell)) visit(Part::Value, cdr(cell));
        } else if (isRecordType(car(item))) {
            if (isVariable(cadr(item))) visit(Part::Fetch, cdr(item));
            forRecordParts(item, visit);
        } else if (car(item) == "SYNONYM"_s) {
            visitTree(cdr(item), visit);
        } else if (isWord(car(item), "TYPE?")) {
            visitFunctionOrForm(cdr(item), visit);
        } else if (isWord(car(item), "CREATE") || isWord(car(item), "INIT")) {
            for (const Value form : tails(cdr(item)))
                visit(isWord(car(item), "INIT") ? Part::Value : Part::Create, form);
        }
    }
}

}  // namespace reprise
