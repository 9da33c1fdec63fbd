#include "core/memory/symbol.h"

#include <deque>
#include <unordered_map>

#include "core/eval/errors.h"
#include "core/limits.h"

namespace reprise {

std::array<Symbol, 3> firstSymbols;

namespace {

class SymbolTable {
public:
    SymbolTable() {
        enter(firstSymbols[0], U"NIL").value = NIL;
        enter(firstSymbols[1], U"T").value = T;
        enter(firstSymbols[2], U"NOBIND");
    }

    Value intern(TextView name) {
        const auto found = byName_.find(name);
        return valueOf(found != byName_.end() ? *found->second : enter(allocate(), name));
    }

    Value find(TextView name) const {
        const auto found = byName_.find(name);
        return found != byName_.end() ? valueOf(*found->second) : NIL;
    }

    Value twin(Value original) {
        if (symbolOf(original).isPrivate) return original;
        Value& twin = twins_[original];
        if (!twin) {
            Symbol& symbol = enlist(allocate(), nameOf(original));
            symbol.isPrivate = true;
            twin = valueOf(symbol);
        }
        return twin;
    }

    const std::vector<Symbol*>& all() const { return all_; }

private:
    Symbol& allocate() {
        if (all_.size() >= limits::symbols) {
            fail(ErrorKind::StorageFull, NIL, "There are already {} symbols, which is the limit", limits::symbols);
        }
        return storage_.emplace_back();
    }

    Symbol& enlist(Symbol& symbol, TextView name) {
        symbol.name = name;
        symbol.index = static_cast<std::uint32_t>(all_.size());
        all_.push_back(&symbol);
        return symbol;
    }

    Symbol& enter(Symbol& symbol, TextView name) {
        byName_.emplace(enlist(symbol, name).name, &symbol);
        return symbol;
    }

    std::deque<Symbol> storage_;
    std::vector<Symbol*> all_;
    std::unordered_map<TextView, Symbol*> byName_;
    std::unordered_map<Value, Value, ValueHash> twins_;
};

SymbolTable& table() {
    static auto* const symbols = new SymbolTable;  // Never freed: exit need not visit every symbol.
    return *symbols;
}

}  // namespace

Value intern(TextView name) { return table().intern(name); }
Value intern(std::string_view utf8Name) { return table().intern(fromUtf8(utf8Name)); }
Value findSymbol(TextView name) { return table().find(name); }
Value privateTwin(Value name) { return table().twin(name); }
const std::vector<Symbol*>& allSymbols() { return table().all(); }

bool isWord(Value value, std::string_view upperName) {
    if (!value.isSymbol()) return false;
    const TextView name = nameOf(value);
    return std::equal(name.begin(), name.end(), upperName.begin(), upperName.end(),
                      [](char32_t mine, char wanted) { return upperCase(mine) == static_cast<char32_t>(wanted); });
}

Value upperCaseWord(Value value) {
    if (!value.isSymbol()) return value;
    const TextView name = nameOf(value);
    return std::any_of(name.begin(), name.end(), isLowerCase) ? intern(upperCase(name)) : value;
}

}  // namespace reprise
