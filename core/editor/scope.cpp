#include "core/editor/scope.h"

#include "core/base/errors.h"
#include "core/editor/editor.h"
#include "core/eval/hooks.h"
#include "core/forms/products.h"
#include "core/forms/sealing.h"
#include "core/forms/walker.h"

namespace reprise {
namespace {

using Space = LexicalEnvironment::Space;

/// A macro most likely evaluates its arguments, and passing a variable too many does no harm.
Part hopefully(Part part) { return part == Part::Unknown ? Part::Value : part; }

/// Follows the edit chain down from the top, as far as it is code.
class VariablesAround : Walker {
public:
    explicit VariablesAround(const EditChain& chain) : target_(chain.cell()) {
        for (EditChain above = chain; above.upToOwner();) owners_ = cons(above.current(), owners_);
        walk(list(chain.top()));
    }

    Value variables;  ///< Innermost first.

private:
    void visitForm(Value cell, Purpose purpose) override {
        if (memb(car(cell), owners_)) walkParts(car(cell), purpose);
    }

    void visitPart(Part part, Value cell, Purpose purpose) override {
        if (cell == target_ || memb(car(cell), owners_)) variables = environment.variables();
        Walker::visitPart(hopefully(part), cell, purpose);
    }

    Value target_;
    Value owners_;
};

/// What an expression needs of the code around it.
class FreeUses : Walker {
public:
    FreeUses(Value expression, Value around) : around_(around) { walk(list(list("PROGN"_original, expression))); }

    Value used;
    Value set;
    bool jumpsOut = false;

private:
    void visitForm(Value cell, Purpose purpose) override {
        const IsBound isBound = [this](Value name) { return environment.hasVariable(name) || memb(name, around_); };
        if (const auto regrouped = hooks().translateInfix ? hooks().translateInfix(car(cell), isBound) : std::nullopt)
            return walk(list(*regrouped), purpose);
        const Builtin* builtin = rowOf(caar(cell));
        if (builtin != nullptr && builtin->has(Trait::LeavesBlock) && !isInBlock()) jumpsOut = true;
        walkParts(car(cell), purpose);
    }

    void visitPart(Part part, Value cell, Purpose purpose) override {
        Walker::visitPart(hopefully(part), cell, purpose);
    }

    void visitName(const Mention& mention) override {
        if (mention.part == Part::Jump) {
            const bool isLoopsOwn = nameOf(mention.name).starts_with(U"$$") && isInBlock();
            jumpsOut = jumpsOut || !(isLoopsOwn || environment.has(Space::Label, mention.name));
        }
        if (environment.hasVariable(mention.name)) return;
        if (mention.part == Part::Set) set = cons(mention.name, set);
        // Among phrases, a name that is also a function's may yet be a variable of the code around.
        if (mention.part == Part::Value || mention.part == Part::Function) used = cons(mention.name, used);
    }

    bool isInBlock() const { return environment.has(Space::Block, NIL); }

    Value around_;
};

}  // namespace

Value variablesToPass(const EditChain& chain) {
    const ProductMarks products(chain.top(), NIL);
    const Value around = VariablesAround(chain).variables;
    const FreeUses uses(chain.subject(), around);
    if (uses.jumpsOut) Editor::refuse("it has a GO or a RETURN that belongs to the code around it");
    Value passed;
    for (const Value name : elements(around)) {
        if (memb(name, uses.set))
            Editor::refuse("it sets " + describe(name) + ", which the code around it would no longer see");
        if (memb(name, uses.used) && !memb(name, passed)) passed = cons(name, passed);
    }
    return passed;
}

}  // namespace reprise
