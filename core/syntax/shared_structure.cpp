#include "core/syntax/shared_structure.h"

#include <unordered_map>

#include "core/eval/attention.h"
#include "core/eval/builtin.h"
#include "core/eval/errors.h"
#include "core/memory/arrays.h"
#include "core/memory/hash_array.h"
#include "core/memory/lists.h"
#include "core/memory/numbers.h"
#include "core/memory/strings.h"
#include "core/syntax/opaque.h"

namespace reprise {
namespace {

bool hasIdentity(Value value) { return value.isCons() || (value.isObject() && !isBignum(value) && !is<Opaque>(value)); }

Values partsOf(Value value) {
    if (value.isCons()) return {car(value), cdr(value)};
    if (const auto* array = as<Array>(value)) return {array->values().begin(), array->values().end()};
    if (const auto* datum = as<Datum>(value)) return {datum->values().begin(), datum->values().end()};
    const auto* table = as<HashArray>(value);
    if (table == nullptr) return {};
    Values parts{table->hashFunction, table->equalFunction};
    for (const Value pair : elements(table->pairs())) parts.insert(parts.end(), {car(pair), cdr(pair)});
    return parts;
}

class Flattening {
public:
    Value tableOf(Value root) {
        countReferences(root);
        ListBuilder table;
        table.add("HPRINT-TABLE"_s).add(referenceTo(root));
        for (std::size_t done = 0; done < numbered_.size(); ++done)
            table.add(entryFor(numbered_[done]));  // It grows meanwhile.
        return table.list();
    }

private:
    void countReferences(Value root) {
        for (Values pending{root}; !pending.empty();) {
            checkInterrupt();
            const Value value = pending.back();
            pending.pop_back();
            if (!hasIdentity(value) || references_[value]++ > 0) continue;
            for (const Value part : partsOf(value)) pending.push_back(part);
        }
    }

    Value referenceTo(Value value) {
        if (!hasIdentity(value)) return value;
        const auto [entry, isNew] = numbers_.try_emplace(value, numbered_.size());
        if (isNew) numbered_.push_back(value);
        return list(Value::small(entry->second));
    }

    Value entryFor(Value value) {
        if (is<String>(value)) return value;
        if (const auto* builtin = as<Builtin>(value)) return list("BUILTIN"_s, builtin->name);
        ListBuilder parts;
        if (value.isCons()) {
            // An entry takes in the following cells that nothing else points at.
            do {
                parts.add(referenceTo(car(value)));
                value = cdr(value);
            } while (value.isCons() && references_[value] == 1);
            return listStar("LIST"_s, referenceTo(value), parts.list());
        }
        for (const Value part : partsOf(value)) parts.add(referenceTo(part));
        if (const auto* array = as<Array>(value))
            return listStar("ARRAY"_s, array->elementType(), Value::small(array->origin), parts.list());
        if (const auto* datum = as<Datum>(value)) return listStar("DATUM"_s, datum->layout(), parts.list());
        if (!is<HashArray>(value)) failExpected(value, "something that can be written out");
        return cons("HASH"_s, parts.list());
    }

    std::unordered_map<Value, std::size_t, ValueHash> references_;
    std::unordered_map<Value, std::size_t, ValueHash> numbers_;
    Values numbered_;
};

/// Makes every object empty first, and then fills them: hash arrays last, since their keys must be whole.
class Rebuilding {
public:
    Value rootOf(Value table) {
        const Values entries = toValues(cddr(table));
        for (const Value entry : entries) objects_.push_back(emptyObject(entry));
        for (std::size_t index = 0; index < entries.size(); ++index) {
            if (car(entries[index]) != "HASH"_s) continue;
            objects_[index] =
                make<HashArray>(std::size_t{0}, resolved(cadr(entries[index])), resolved(caddr(entries[index])));
        }
        for (const bool tables : {false, true}) {
            for (std::size_t index = 0; index < entries.size(); ++index) {
                if (is<HashArray>(objects_[index]) == tables) fill(objects_[index], entries[index]);
            }
        }
        return resolved(cadr(table));
    }

private:
    static Value emptyObject(Value entry) {
        const Value kind = car(entry);
        if (is<String>(entry) || kind == "HASH"_s) return entry;
        if (kind == "LIST"_s && cddr(entry).isCons()) return append(cddr(entry), NIL);
        if (kind == "ARRAY"_s)
            return make<Array>(canonicalSlotType(cadr(entry)), caddr(entry) == Value::small(0) ? 0 : 1,
                               std::vector<Value>(length(cdddr(entry))));
        if (kind == "DATUM"_s && isVariable(car(cadr(entry))))
            return make<Datum>(cadr(entry), std::vector<Value>(length(cddr(entry))));
        if (kind == "BUILTIN"_s && cadr(entry).isSymbol() && symbolOf(cadr(entry)).builtin != nullptr)
            return symbolOf(cadr(entry)).builtin;
        failExpected(entry, "an entry that HPRINT writes");
    }

    Value resolved(Value reference) const {
        if (!reference.isCons()) return reference;
        const auto index = static_cast<std::size_t>(toInt64(car(reference)));
        if (index >= objects_.size()) failExpected(reference, "a reference that HPRINT writes");
        return objects_[index];
    }

    void fill(Value object, Value entry) const {
        if (object.isCons()) {
            const Value last = lastCell(object);
            for (const Value cell : tails(object)) cell.asCons()->car = resolved(car(cell));
            last.asCons()->cdr = resolved(cadr(entry));
        } else if (auto* table = as<HashArray>(object)) {
            for (const Value pair : alternateTails(cdddr(entry))) table->put(resolved(car(pair)), resolved(cadr(pair)));
        } else if (is<Array>(object) || is<Datum>(object)) {
            std::size_t index = 0;
            for (const Value part : elements(is<Array>(object) ? cdddr(entry) : cddr(entry))) {
                static_cast<Slots*>(object.asObject())->set(index++, resolved(part));
            }
        }
    }

    Values objects_;
};

}  // namespace

Value flattenStructure(Value value) { return Flattening().tableOf(value); }

Value rebuildStructure(Value table) { return car(table) == "HPRINT-TABLE"_s ? Rebuilding().rootOf(table) : table; }

}  // namespace reprise
