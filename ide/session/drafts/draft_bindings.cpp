#include "ide/session/drafts/draft_bindings.h"

#include "core/base/setting.h"
#include "core/forms/operators.h"
#include "ide/session/drafts/draft_renaming.h"

namespace reprise {

void Bindings::visitForm(Value cell, Purpose purpose) {
    const Value form = car(cell);
    const Setting inside(form_, form);
    const std::size_t outer = visible_.size();
    // In (N + 1), the first element is an operand.
    if (isVariable(car(form)) && !isKnownOperator(car(form))) visitName({Part::Value, car(form), form});
    walkParts(form, purpose);
    visible_.resize(outer);
}

void Bindings::visitPart(Part part, Value cell, Purpose purpose) {
    if (part != Part::Unknown) return Walker::visitPart(part, cell, purpose);
    walk(cell, purpose);
}

void Bindings::visitName(const Mention& mention) {
    if (mention.part == Part::Bind) {
        visible_.push_back(all.size());
        all.push_back({mention.name, mention.cell, form_, false, {mention.cell}});
    } else if (mention.part == Part::Value || mention.part == Part::Set || mention.part == Part::VariableName) {
        noteUse(mention.name, mention.cell, mention.part != Part::Set);
    }
}

void Bindings::noteUse(Value name, Value cell, bool isRead) {
    const bool isWhole = environment.hasVariable(name) || symbolOf(name).value != NOBIND;
    std::vector<Value> seen;
    for (auto index = visible_.rbegin(); index != visible_.rend(); ++index) {
        Binding& binding = all[*index];
        const bool isMeant =
            isWhole ? binding.name == name : !placesOfOperand(utf8Name(name), utf8Name(binding.name)).empty();
        if (!isMeant || std::ranges::count(seen, binding.name) > 0) continue;
        seen.push_back(binding.name);
        binding.isRead = binding.isRead || isRead || !isWhole;
        if (binding.mentions.back() != cell) binding.mentions.push_back(cell);
    }
}

}  // namespace reprise
