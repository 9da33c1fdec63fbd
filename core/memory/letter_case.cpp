#include "core/memory/letter_case.h"

#include <unordered_map>

namespace reprise {

std::vector<Value> caseVariantsOf(Value name) {
    // Symbols live for ever, so those that have a lower-case letter are entered once, under their capitals.
    static std::unordered_multimap<Text, Value> mixed;
    static std::size_t entered = 0;
    for (; entered < allSymbols().size(); ++entered) {
        const Symbol& symbol = *allSymbols()[entered];
        if (!symbol.isPrivate && std::ranges::any_of(symbol.name, isLowerCase))
            mixed.emplace(upperCase(symbol.name), valueOf(symbol));
    }
    std::vector<Value> variants;
    if (!isVariable(name) || symbolOf(name).isPrivate) return variants;
    const Text capitals = upperCase(nameOf(name));
    if (const Value upper = findSymbol(capitals); isVariable(upper) && upper != name) variants.push_back(upper);
    for (auto [entry, end] = mixed.equal_range(capitals); entry != end; ++entry) {
        if (entry->second != name) variants.push_back(entry->second);
    }
    return variants;
}

Value onlyCaseVariant(Value name, const std::function<bool(Value)>& isKnown) {
    std::vector<Value> variants = caseVariantsOf(name);
    std::erase_if(variants, std::not_fn(isKnown));
    return variants.size() == 1 ? variants.front() : NIL;
}

}  // namespace reprise
