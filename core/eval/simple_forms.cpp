#include "core/eval/simple_forms.h"

#include "core/base/errors.h"
#include "core/eval/code.h"
#include "core/eval/machine.h"
#include "core/forms/builtin.h"
#include "core/memory/lists.h"
#include "core/memory/reads.h"

namespace reprise {
namespace {

/// NOBIND stands for "not simple" throughout.
class SimpleForm {
public:
    Value evaluate(Value form) {
        const Code* code = car(form).isSymbol() ? symbolOf(car(form)).fastCode : nullptr;
        if (code == nullptr) return valueOf(form);
        Arguments arguments;
        if (code->convention != Convention::Spread || !gather(cdr(form), arguments) ||
            std::cmp_not_equal(arguments.count, code->parameterCount))
            return NOBIND;
        return thenApply(car(form), listOf(Args(arguments.values).first(arguments.count)));
    }

private:
    struct Arguments {
        std::array<Value, 6> values;
        std::size_t count = 0;
    };

    bool gather(Value forms, Arguments& arguments) {
        for (; forms.isCons() && arguments.count < arguments.values.size(); forms = cdr(forms)) {
            if ((arguments.values[arguments.count++] = valueOf(car(forms))) == NOBIND) return false;
        }
        return !forms;
    }

    Value valueOf(Value form) {
        if (!form.isCons()) return form.isSymbol() ? symbolOf(form).value : form.isObject() ? NOBIND : form;
        // Advice, breaks and traces are properties.
        if (--callsLeft_ < 0 || !car(form).isSymbol() || symbolOf(car(form)).properties) return NOBIND;
        const auto* builtin = as<Builtin>(symbolOf(car(form)).definition);
        if (builtin != nullptr && builtin->name == "QUOTE"_s && cdr(form).isCons() && !cddr(form)) return cadr(form);
        Arguments arguments;
        if (builtin == nullptr || !builtin->has(Trait::Pure) || !gather(cdr(form), arguments)) return NOBIND;
        const int arity = builtin->body.arity();
        return arity < 0 || std::cmp_equal(arity, arguments.count)
                   ? builtin->body(arguments.values.data(), arguments.count)
                   : NOBIND;
    }

    int callsLeft_ = 200;
};

/// Only addresses are compared, so a wrong answer costs no more than time.
bool wasSeenLately(Value form) {
    static std::array<Value, 256> seen;
    return std::exchange(seen[ValueHash()(form) % seen.size()], form) == form;
}

}  // namespace

Value thenEvaluateSimply(Value form) {
    Value result = NOBIND;
    try {
        // The shortcut tells nobody what it reads.
        if (ReadObservation::current() == nullptr && (!form.isCons() || !wasSeenLately(form)))
            result = SimpleForm().evaluate(form);
    } catch (const LispError& error) {
        if (error.passesErrorset()) throw;
    }
    return result != NOBIND ? result : thenEvaluate(form);
}

}  // namespace reprise
