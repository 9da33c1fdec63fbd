#include <functional>

#include "core/library/arguments.h"
#include "core/memory/equal_hash.h"
#include "core/memory/hash_array.h"

namespace reprise {
namespace {

/// NIL is SYSHASHARRAY, and a list stands for its first element, as in older programs.
HashArray& tableOf(Value designator) {
    if (!designator) designator = symbolOf("SYSHASHARRAY"_s).value;
    return require<HashArray>(designator.isCons() ? car(designator) : designator, "a hash array",
                              ErrorKind::NotAHashArray);
}

Value property(Args arguments) {
    if (arguments.size() < 2) fail(ErrorKind::IllegalArgument, NIL, "A hash array and a property name are needed");
    const HashArray& table = tableOf(arguments[0]);
    const Value name = arguments[1];
    const Value fixed =
        list(cons("SIZE"_s, Value::small(table.capacity())), cons("NUMKEYS"_s, Value::small(table.keyCount())),
             cons("HASHBITSFN"_s, table.hashFunction), cons("EQUIVFN"_s, table.equalFunction));
    const Value pair = assoc(name, append(fixed, cdr(table.properties)));
    const Value old = cdr(pair);
    if (arguments.size() == 2) return old;
    if (assoc(name, fixed))
        fail(ErrorKind::IllegalArgument, name, "The {} of a hash array cannot be set", describe(name));
    if (pair) {
        setCdr(pair, arguments[2]);
    } else {
        setCdr(table.properties, cons(cons(name, arguments[2]), cdr(table.properties)));
    }
    return old;
}

Value makeTable(Value size, Value overflow, Value hashFunction, Value equalFunction) {
    if (!hashFunction && equalFunction == "EQUAL"_s) hashFunction = "EQUALHASHBITS"_s;
    auto* table = make<HashArray>(size ? requireLength(size) : 0, hashFunction, equalFunction);
    if (overflow) table->properties.asCons()->cdr = list(cons("OVERFLOW"_s, overflow));
    return table;
}

Value textHash(TextView text) { return Value::small(std::hash<TextView>()(text) >> 4); }

const Declaration hashArrayRows[] = {
    {"HASHARRAY HARRAY", "MINKEYS OVERFLOW HASHBITSFN EQUIVFN",
     "A new hash array, which grows as needed: OVERFLOW is kept, and has no effect. Keys are compared with EQ or "
     "EQUIVFN.",
     makeTable},
    {"HARRAYP", "X", "X if it is a hash array.", [](Value x) { return valueIf(is<HashArray>(x), x); }},
    {"GETHASH", "KEY HARRAY", "The value for KEY, or NIL.",
     [](Value key, Value table) { return tableOf(table).get(key); }},
    {"PUTHASH /PUTHASH", "KEY VAL HARRAY", "Sets the value for KEY; NIL removes it.",
     [](Value key, Value value, Value table) {
         tableOf(table).put(key, value);
         return value;
     },
     parts("EVAL EVAL SMASH")},
    {"CLRHASH /CLRHASH", "HARRAY", "Removes every key.",
     [](Value table) {
         tableOf(table).clear();
         return table;
     },
     parts("SMASH .. EVAL")},
    {"REHASH", "OLDHARRAY NEWHARRAY", "Puts the entries of one hash array into another, in place of its own.",
     [](Value from, Value to) {
         const Value pairs = tableOf(from).pairs();
         tableOf(to).clear();
         for (const Value pair : elements(pairs)) tableOf(to).put(car(pair), cdr(pair));
         return to;
     }},
    {"HARRAYSIZE", "HARRAY", "How many keys it has room for.",
     [](Value table) { return Value::small(tableOf(table).capacity()); }},
    {"HARRAYPROP", "HARRAY PROP NEWVALUE...", "Gets or sets a property, such as NUMKEYS.", property},
    {"STRINGHASHBITS", "STRING", "A hash code of the characters, for tables of strings.",
     [](Value x) { return textHash(PrintName(x).text()); }},
    {"STRING-EQUAL-HASHBITS", "STRING", "The same, ignoring letter case.",
     [](Value x) { return textHash(upperCase(PrintName(x).text())); }},
    {"EQUALHASHBITS", "X", "A hash code that is the same for EQUAL values.",
     [](Value x) { return Value::small(equalHash(x) >> 4); }},
};

}  // namespace

void defineHashBuiltins() {
    defineBuiltins("Hash arrays", hashArrayRows);
    defineBuiltin("", {"\\HASHPAIRS", "HARRAY", "", [](Value table) { return tableOf(table).pairs(); }});
    defineVariable("SYSHASHARRAY"_s, makeTable(NIL, NIL, NIL, NIL));
}

}  // namespace reprise
