#include "ide/session/inspection.h"

#include <deque>
#include <set>

#include "core/base/errors.h"
#include "core/eval/machine.h"
#include "core/forms/builtin.h"
#include "core/memory/collector.h"
#include "core/memory/lists.h"
#include "core/memory/strings.h"
#include "core/syntax/printer.h"

namespace reprise {

std::vector<InspectionView::Part> InspectionView::partsOf(std::size_t object) const {
    std::vector<Part> parts;
    for (std::set<std::size_t> passed; objects.contains(object); object = *parts.back().object, parts.pop_back()) {
        passed.insert(object);
        const bool isCell = objects.at(object).isCell;
        for (const Part& part : objects.at(object).parts) parts.push_back(part);
        if (!isCell) break;
        parts[parts.size() - 2].label = std::to_string(passed.size());
        const std::optional<std::size_t> next = parts.back().object;
        if (next && objects.contains(*next) && objects.at(*next).isCell && !passed.contains(*next)) continue;
        parts.back().label = "tail";
        break;
    }
    return parts;
}

void Inspection::start(Value value, std::string title) {
    title_ = std::move(title);
    objects_.clear();
    numbers_.clear();
    numberOf(value);
}

std::size_t Inspection::numberOf(Value object) {
    const auto [found, isNew] = numbers_.try_emplace(object, objects_.size());
    if (isNew) objects_.push_back(object);
    return found->second;
}

/// A symbol is opened only when it is the very thing that is inspected.
Value Inspection::partsOf(Value object) const {
    if (object.isSymbol()) return isVariable(object) ? call(symbolOf("\\SYMBOLPARTS"_s).builtin, {object}) : NIL;
    return call(symbolOf("\\PARTS"_s).builtin, {object});
}

InspectionView Inspection::view() {
    InspectionView view{title_, {}};
    // Following each list to its end before going into its elements keeps a long list whole.
    for (std::deque<std::size_t> waiting(objects_.empty() ? 0 : 1, 0);
         !waiting.empty() && view.objects.size() < InspectionView::mostObjects;) {
        const std::size_t number = waiting.front();
        waiting.pop_front();
        const Value object = objects_[number];
        const auto [entry, isNew] =
            view.objects.try_emplace(number, InspectionView::Object{object.isCons(), describe(object), {}});
        for (const Value part : elements(isNew ? partsOf(object) : NIL)) {
            const Value value = cadr(part);
            const bool hasParts = value.isCons() || (!value.isSymbol() && partsOf(value));
            const std::string label =
                is<String>(car(part)) && object.isSymbol() ? toUtf8(printName(car(part))) : describe(car(part));
            entry->second.parts.push_back({label, describe(value),
                                           hasParts ? std::optional(numberOf(value)) : std::nullopt, number,
                                           entry->second.parts.size()});
            if (hasParts)
                object.isCons() && car(part) == "CDR"_s ? waiting.push_front(numberOf(value))
                                                        : waiting.push_back(numberOf(value));
        }
    }
    return view;
}

Value Inspection::storingForm(std::size_t object, std::size_t part, Value form) {
    const Value setter = object < objects_.size() ? caddr(car(dropCells(partsOf(objects_[object]), part))) : NIL;
    if (!setter) fail(ErrorKind::IllegalArgument, NIL, "That part is no longer there");
    ListBuilder filledIn;
    for (const Value element : elements(setter)) filledIn.add(element == "\\NEW"_s ? form : element);
    return filledIn.list();
}

void Inspection::markRoots(Marker& marker) { marker.mark(objects_); }

}  // namespace reprise
