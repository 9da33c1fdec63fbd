#include "core/library/shared_structure.h"

#include <unordered_map>

#include "core/base/attention.h"
#include "core/base/errors.h"
#include "core/eval/environment.h"
#include "core/forms/builtin.h"
#include "core/memory/arrays.h"
#include "core/memory/hash_array.h"
#include "core/memory/lists.h"
#include "core/memory/numbers.h"
#include "core/memory/strings.h"
#include "core/syntax/opaque.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

bool hasIdentity(Value value) { return value.isCons() || (value.isObject() && !isBignum(value) && !is<Opaque>(value)); }

Slots* writableSlotsOf(Value value) {
    return is<Array>(value) || is<Datum>(value) || is<Environment>(value) ? static_cast<Slots*>(value.asObject())
                                                                          : nullptr;
}

Values partsOf(Value value) {
    if (value.isCons()) return {car(value), cdr(value)};
    if (const Slots* slots = writableSlotsOf(value)) return {slots->values().begin(), slots->values().end()};
    const auto* table = as<HashArray>(value);
    if (table == nullptr) return {};
    Values parts{table->hashFunction, table->equalFunction};
    for (const Value pair : elements(table->pairs())) parts.insert(parts.end(), {car(pair), cdr(pair)});
    return parts;
}

enum class Unwritable : std::uint8_t { Refuse, Lose };

class Flattening {
public:
    Flattening(Unwritable unwritable, std::function<void()> poll)
        : mayLose_(unwritable == Unwritable::Lose), poll_(std::move(poll)) {}

    Value flatten(Args roots, const std::function<void(Value)>& takeEntry) {
        for (const Value root : roots) countReferences(root);
        ListBuilder references;
        for (const Value root : roots) references.add(referenceTo(root));
        // Making an entry numbers more objects.
        for (std::size_t done = 0; done < numbered_.size(); ++done) takeEntry(entryFor(numbered_[done]));
        return references.list();
    }

private:
    void countReferences(Value root) {
        for (Values pending{root}; !pending.empty();) {
            poll_();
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
                poll_();
                parts.add(referenceTo(car(value)));
                value = cdr(value);
            } while (value.isCons() && references_[value] == 1);
            return listStar("LIST"_s, referenceTo(value), parts.list());
        }
        for (const Value part : partsOf(value)) parts.add(referenceTo(part));
        if (const auto* array = as<Array>(value))
            return listStar("ARRAY"_s, array->elementType(), Value::small(array->origin), parts.list());
        if (const auto* datum = as<Datum>(value)) return listStar("DATUM"_s, datum->layout(), parts.list());
        if (const auto* kept = as<Environment>(value))
            return listStar("ENVIRONMENT"_s, kept->variables(), parts.list());
        if (is<HashArray>(value)) return cons("HASH"_s, parts.list());
        if (!mayLose_) failExpected(value, "something that can be written out");
        return list("LOST"_s, typeNameOf(value));
    }

    bool mayLose_;
    std::function<void()> poll_;
    std::unordered_map<Value, std::size_t, ValueHash> references_;
    std::unordered_map<Value, std::size_t, ValueHash> numbers_;
    Values numbered_;
};

/// Makes every object empty first, and then fills them.
class Rebuilding {
public:
    Value rebuild(Value references, Args entries, const std::function<void(std::size_t)>& onBadEntry) {
        objects_.resize(entries.size());
        const auto forEachEntry = [&](const auto& step) {
            for (std::size_t index = 0; index < entries.size(); ++index) {
                try {
                    step(objects_[index], entries[index]);
                } catch (const LispError&) {
                    if (!onBadEntry) throw;
                    onBadEntry(index);
                }
            }
        };
        forEachEntry([](Value& object, Value entry) { object = emptyObject(entry); });
        forEachEntry([this](Value& object, Value entry) {
            if (car(entry) == "HASH"_s)
                object = make<HashArray>(std::size_t{0}, resolved(cadr(entry)), resolved(caddr(entry)));
        });
        forEachEntry([this](Value object, Value entry) { fill(object, entry); });
        ListBuilder values;
        for (const Value reference : elements(references)) values.add(resolved(reference));
        return values.list();
    }

private:
    static Value emptyObject(Value entry) {
        const Value kind = car(entry);
        if (is<String>(entry)) return entry;
        if (kind == "HASH"_s || kind == "LOST"_s) return NIL;
        if (kind == "LIST"_s && cddr(entry).isCons()) return append(cddr(entry), NIL);
        if (kind == "ARRAY"_s)
            return make<Array>(canonicalSlotType(cadr(entry)), caddr(entry) == Value::small(0) ? 0 : 1,
                               std::vector<Value>(length(cdddr(entry))));
        if (kind == "DATUM"_s && isVariable(car(cadr(entry))))
            return make<Datum>(cadr(entry), std::vector<Value>(length(cddr(entry))));
        if (kind == "ENVIRONMENT"_s && length(cadr(entry)) == length(cddr(entry))) {
            for (const Value name : elements(cadr(entry))) requireVariable(name);
            return make<Environment>(append(cadr(entry), NIL), std::vector<Value>(length(cddr(entry))));
        }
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
            for (const Value pair : alternateTails(cdddr(entry)))
                table->adopt(resolved(car(pair)), resolved(cadr(pair)));
        } else if (Slots* slots = writableSlotsOf(object)) {
            std::size_t index = 0;
            for (const Value part : elements(is<Array>(object) ? cdddr(entry) : cddr(entry))) {
                slots->set(index++, resolved(part));
            }
        }
    }

    Values objects_;
};

}  // namespace

Value flattenStructure(Value value) {
    ListBuilder entries;
    const Value references = Flattening(Unwritable::Refuse, checkInterrupt).flatten(Args(&value, 1), [&](Value entry) {
        entries.add(entry);
    });
    return listStar("HPRINT-TABLE"_s, car(references), entries.list());
}

Value flattenAll(Args values, const std::function<void(Value)>& takeEntry, const std::function<void()>& poll) {
    return Flattening(Unwritable::Lose, poll).flatten(values, takeEntry);
}

Value rebuildAll(Value references, Args entries, const std::function<void(std::size_t)>& onBadEntry) {
    return Rebuilding().rebuild(references, entries, onBadEntry);
}

Value rebuildStructure(Value table) {
    return car(table) == "HPRINT-TABLE"_s ? car(rebuildAll(list(cadr(table)), toValues(cddr(table)), nullptr)) : table;
}

}  // namespace reprise
