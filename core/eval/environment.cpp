#include "core/eval/environment.h"

#include "core/eval/stack.h"
#include "core/memory/lists.h"

namespace reprise {

void Environment::bindAll() {
    const Binding* start = bindingStack.top;
    Value rest = variables();
    for (std::size_t index = 0; index < size(); ++index, rest = cdr(rest)) {
        Symbol& symbol = symbolOf(car(rest));
        bindingStack.bind(symbol,
                          activations_.empty() ? at(index) : valueCellBefore(symbol, activations_.back() + size()));
    }
    activations_.push_back(start);
}

void Environment::storeBack(const Binding* bindings) {
    activations_.pop_back();
    for (std::size_t index = 0; index < size(); ++index) {
        const Value value = bindings[index].symbol->value;
        if (value != at(index)) set(index, value);
    }
    if (activations_.empty()) return;
    for (std::size_t index = 0; index < size(); ++index) {
        valueCellBefore(*bindings[index].symbol, activations_.back() + size()) = at(index);
    }
}

}  // namespace reprise
