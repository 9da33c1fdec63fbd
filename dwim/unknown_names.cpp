#include "dwim/unknown_names.h"

#include "core/forms/operators.h"
#include "dwim/infix.h"

namespace reprise {

bool UnknownNames::isInfix(Value form) const {
    return translateInfix(form, [this](Value name) { return environment.hasVariable(name); }).has_value();
}

void UnknownNames::visitForm(Value cell, Purpose purpose) {
    const Value form = car(cell);
    if (isVariable(car(form)) && !isKnownOperator(car(form)) && !isInfix(form))
        visitUnknownFunction(form, static_cast<std::int64_t>(length(form)) - 1);
    beforeParts(form);
    walkParts(form, purpose);
}

void UnknownNames::visitName(const Mention& mention) {
    const Value name = mention.name;
    if (car(mention.cell) != name) return;
    if (mention.part == Part::Value) {
        const bool isKnown = symbolOf(name).value != NOBIND || environment.hasVariable(name);
        // Between two operands, an operator or an atom such as N-1 makes sense.
        if (!isKnown && !isInfix(list("PROGN"_original, T, name, T))) visitUnknownVariable(mention.cell);
    } else if (mention.part == Part::Designator || mention.part == Part::Called || mention.part == Part::Kept) {
        if (!isKnownOperator(name)) visitUnknownFunction(mention.cell, -1);
    }
}

}  // namespace reprise
