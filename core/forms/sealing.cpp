#include "core/forms/sealing.h"

#include "core/forms/operators.h"
#include "core/forms/walker.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

bool isComma(Value form) { return car(form) == "\\,"_s || car(form) == "\\,@"_s; }

/// Works on a fresh copy, so its stores need no barrier.
class Sealer : public Walker {
public:
    explicit Sealer(Backquotes backquotes) : backquotes_(backquotes) {}

private:
    static void seal(Value cell) {
        if (visibleDefinition(car(cell))) cell.asCons()->car = original(car(cell));
    }

    void visitForm(Value cell, Purpose purpose) override {
        // LAMBDA is known by its name wherever it stands.
        if (!isLambdaExpression(car(cell))) seal(car(cell));
        walkParts(car(cell), purpose);
    }

    void visitPart(Part part, Value cell, Purpose purpose) override {
        if (part == Part::Backquoted && backquotes_ == Backquotes::Code) return walk(cell);
        // In a template, what is data to the code may hold commas, and those more templates.
        if (!isEvaluated(part) && part != Part::List && isComma(car(cell))) return walk(cell);
        // The walker goes straight to a name under its quotation mark.
        constexpr std::array quotedNames{Part::Called, Part::Kept, Part::VariableName, Part::FunctionName,
                                         Part::Property};
        if (std::ranges::count(quotedNames, part) > 0 && isQuotation(car(cell))) seal(car(cell));
        Walker::visitPart(part, cell, purpose);
    }

    void visitName(const Mention& mention) override {
        if (mention.part == Part::Called || mention.part == Part::Kept || mention.part == Part::Designator)
            seal(mention.cell);
    }

    Backquotes backquotes_;
};

}  // namespace

Value sealed(Value form, Backquotes backquotes) {
    const TranslatingFor system(nullptr, TranslatingFor::Author::System);
    const Value cell = list(copyTree(form));
    Sealer(backquotes).walk(cell);
    return car(cell);
}

Value unsealed(Value form) {
    if (isVast(form)) return form;
    Value pairs;
    for (std::vector<Value> pending{form}; !pending.empty();) {
        const Value next = pending.back();
        pending.pop_back();
        if (next.isCons()) pending.insert(pending.end(), {cdr(next), car(next)});
        if (publicName(next) != next && !assoc(next, pairs)) pairs = cons(cons(next, publicName(next)), pairs);
    }
    return substitute(pairs, form);
}

}  // namespace reprise
