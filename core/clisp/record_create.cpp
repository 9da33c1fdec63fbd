// The translation of create. The forms that the user wrote are evaluated first, in the order written;
// the instance is then put together from their values, the old instance and the defaults.
#include "core/base/errors.h"
#include "core/base/native_stack.h"
#include "core/clisp/phrases.h"
#include "core/clisp/record_access.h"
#include "core/eval/translator.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

enum class Reuse : std::uint8_t { None, Using, Copying, Reusing, Smashing };

Reuse reuseOf(Value word) {
    if (isWord(word, "USING")) return Reuse::Using;
    if (isWord(word, "COPYING")) return Reuse::Copying;
    return isWord(word, "REUSING") ? Reuse::Reusing : isWord(word, "SMASHING") ? Reuse::Smashing : Reuse::None;
}

enum class StoredFields : std::uint8_t {
    Given,
    WithContents,
    All,  ///< Those with no contents are cleared.
};

class Creation {
public:
    Creation(Value form, Value given, Reuse reuse) : form_(form), given_(given), reuse_(reuse) {}

    /// `old` is a form for the corresponding part of the old instance, if there is one.
    Value instance(const RecordDeclaration& record, Value old, Value outerDefaults) const {
        beforeDescending();
        const Level level{record, old, append(outerDefaults, record.defaults)};
        const auto own = record.option("CREATE"_s);
        Value made = own ? byOwnForm(level, *own) : plainInstance(level);
        for (const Value inner : elements(record.subdeclarations)) {
            const RecordDeclaration other(inner);
            if (record.isAboutWhole(inner) || isOverlay(record, inner))
                made = withStores(made, level, other.allFieldNames(), StoredFields::Given);
        }
        return made;
    }

private:
    struct Level {
        const RecordDeclaration& record;
        Value old;
        Value defaults;
    };

    static bool canBeCreated(const RecordDeclaration& record) {
        const Value accessOnly = list("ACCESSFNS"_s, "HASHLINK"_s, "ATOMRECORD"_s, "BLOCKRECORD"_s);
        return !memb(record.type, accessOnly) || record.option("CREATE"_s);
    }

    /// The subdeclaration that makes a field's contents: the first that can.
    static Value makerOf(const RecordDeclaration& record, Value fieldName) {
        for (const Value inner : elements(record.subdeclarations)) {
            if (cadr(inner) == fieldName && canBeCreated(RecordDeclaration(inner))) return inner;
        }
        return NIL;
    }

    static bool isOverlay(const RecordDeclaration& record, Value inner) {
        return makerOf(record, cadr(inner)) != inner;
    }

    bool keepsOld() const { return reuse_ != Reuse::None && reuse_ != Reuse::Smashing; }

    bool givesAnyOf(Value names) const {
        for (const Value name : elements(names)) {
            if (assoc(name, given_)) return true;
        }
        return false;
    }

    /// Nothing if nobody says what the field should hold.
    std::optional<Value> contents(const Level& level, Value name) const {
        const Field* field = name ? level.record.field(name) : nullptr;
        if (field == nullptr) return std::nullopt;
        for (const Field& synonym : level.record.fields) {
            if (const Value pair = synonym.fetch == field->fetch ? assoc(synonym.name, given_) : NIL) return cdr(pair);
        }
        const Value old = keepsOld() ? fetchAlong({field, 1}, level.old) : NIL;
        const Value pair = assoc(name, level.defaults);
        if (const Value maker = makerOf(level.record, name)) {
            const RecordDeclaration inner(maker);
            const bool isUntouched = !givesAnyOf(inner.allFieldNames());
            if (!isUntouched || (keepsOld() ? reuse_ != Reuse::Reusing : !pair))
                return instance(inner, old, level.defaults);
        }
        if (keepsOld()) return reuse_ == Reuse::Copying ? list("COPYALL"_original, old) : old;
        return pair ? std::optional(cdr(pair)) : std::nullopt;
    }

    bool touches(const Level& level, Value tree) const {
        for (const Value pair : elements(given_)) {
            const auto route = level.record.routeTo(car(pair));
            if (route && occursIn(route->front().name, tree)) return true;
        }
        return false;
    }

    Value treeInstance(const Level& level, Value tree, Value old) const {
        beforeDescending();
        if (reuse_ == Reuse::Reusing && tree && !touches(level, tree)) return old;
        if (!tree.isCons()) return contents(level, tree).value_or(NIL);
        const Value oldHead = list("CAR"_original, old);
        const Value head = !car(tree) && keepsOld() ? oldHead : treeInstance(level, car(tree), oldHead);
        const Value tail = treeInstance(level, cdr(tree), list("CDR"_original, old));
        if (!cdr(tree)) return list("LIST"_original, head);
        return cdr(tree).isCons() && car(tail) == "LIST"_original ? listStar("LIST"_original, head, cdr(tail))
                                                                  : list("CONS"_original, head, tail);
    }

    /// A form for a copy of an association list that shares the values.
    static Value withFreshPairs(Value pairs) {
        const Value pair = temporaryVariable();
        const Value fresh = list("CONS"_original, list("CAR"_original, pair), list("CDR"_original, pair));
        return list("MAPCAR"_original, pairs, list("FUNCTION"_original, list("LAMBDA"_s, list(pair), fresh)));
    }

    Value keyedInstance(const Level& level) const {
        const bool isPlist = level.record.type == "PROPRECORD"_s;
        if (keepsOld() && reuse_ != Reuse::Reusing) {
            const Value copy = reuse_ == Reuse::Copying ? list("COPYALL"_original, level.old)
                               : isPlist                ? list("APPEND"_original, level.old)
                                                        : withFreshPairs(level.old);
            return withStores(copy, level, level.record.allFieldNames(), StoredFields::Given);
        }
        ListBuilder items;
        const auto add = [&](Value name, Value form) {
            isPlist ? items.add(originalQuotation(name)).add(form)
                    : items.add(list("CONS"_original, originalQuotation(name), form));
        };
        for (const Value name : elements(level.record.layout)) {
            if (keepsOld() && !touches(level, name)) continue;
            if (const Value form = contents(level, name).value_or(NIL); form || keepsOld()) add(name, form);
        }
        if (keepsOld()) return cons("LIST*"_original, items.add(level.old).list());
        if (!items.list()) add(car(level.record.layout), NIL);
        return cons("LIST"_original, items.list());
    }

    Value plainInstance(const Level& level) const {
        const RecordDeclaration& record = level.record;
        if (!canBeCreated(record))
            failInForm(form_, describe(record.name) + " cannot be created", "Give it a (CREATE form)");
        ListBuilder names;
        for (const Field& field : record.fields) names.add(field.name);
        if (reuse_ == Reuse::Smashing && level.old)
            return withStores(level.old, level, names.list(), StoredFields::All);
        if (record.type == "PROPRECORD"_s || record.type == "ASSOCRECORD"_s) return keyedInstance(level);
        if (record.type == "RECORD"_s) return treeInstance(level, record.layout, level.old);
        if (record.type == "TYPERECORD"_s) {
            return list("CONS"_original, originalQuotation(record.name),
                        treeInstance(level, record.layout, list("CDR"_original, level.old)));
        }
        const Value empty = record.type == "DATATYPE"_s ? list("NCREATE"_original, originalQuotation(record.name))
                                                        : list("ARRAY"_original, Value::small(record.slotCount));
        return withStores(empty, level, names.list(), StoredFields::WithContents);
    }

    /// Stores into the named fields of what `made` gives.
    Value withStores(Value made, const Level& level, Value names, StoredFields which) const {
        const Value datum = temporaryVariable();
        ListBuilder stores;
        for (const Value name : elements(names)) {
            const Value pair = assoc(name, given_) ? assoc(name, given_)
                               : keepsOld()        ? NIL
                                                   : assoc(name, level.defaults);
            std::optional<Value> form =
                which == StoredFields::Given ? pair ? std::optional(cdr(pair)) : std::nullopt : contents(level, name);
            const auto route = level.record.routeTo(name);
            if (!form && which == StoredFields::All && route) {
                const bool isDatatype = level.record.type == "DATATYPE"_s;
                form = isDatatype ? fetchAlong(*route, list("NCREATE"_original, originalQuotation(level.record.name)))
                                  : NIL;
            }
            if (form && route) stores.add(replaceAlong(*route, datum, *form, form_));
        }
        return stores.list() ? listStar("LET"_original, list(list(datum, made)), stores.add(datum).list()) : made;
    }

    /// In (CREATE form), a field's name stands for its contents and DATUM for the plain instance.
    Value byOwnForm(const Level& level, Value own) const {
        ListBuilder pairs;
        ListBuilder unmentioned;
        const bool usesPlain = occursIn("DATUM"_s, own);
        if (usesPlain) pairs.add(cons("DATUM"_s, plainInstance(level)));
        for (const Field& field : level.record.fields) {
            if (occursIn(field.name, own)) {
                pairs.add(cons(field.name, contents(level, field.name).value_or(NIL)));
            } else if (!usesPlain) {
                unmentioned.add(field.name);
            }
        }
        return withStores(substitute(pairs.list(), own), level, unmentioned.list(), StoredFields::Given);
    }

    Value form_;
    Value given_;
    Reuse reuse_;
};

}  // namespace

/// (create record (field _ form | using form | copying form | reusing form | smashing form)...)
Value translateCreate(Value form) {
    const Value items = withoutComments(cdr(form));
    const RecordDeclaration record(requireRecord(car(items), form));
    Temporaries temporaries;
    ListBuilder given;
    Reuse reuse = Reuse::None;
    Value old;
    for (Value rest = splitAssignments(cdr(items)); rest;) {
        const bool isField = cadr(rest) == "_"_s;
        const Value word = knownOrRespelled(
            car(rest), !isField || record.routeTo(car(rest)), [&] { return record.allFieldNames(); }, form);
        if (!isField && reuseOf(word) == Reuse::None)
            failInForm(form, describe(word) + " is out of place", "Write FIELD _ VALUE");
        if (isField && !record.routeTo(word)) {
            failInForm(form, fmt::format("The record {} has no field {}", describe(record.name), describe(word)));
        }
        ListBuilder segment;
        for (rest = isField ? cddr(rest) : cdr(rest); rest; rest = cdr(rest)) {
            if (cadr(rest) == "_"_s || (segment.list() && reuseOf(car(rest)) != Reuse::None)) break;
            segment.add(car(rest));
        }
        const Value value = segment.list() ? temporaries.hold(segmentForm(segment.list())) : NIL;
        if (isField) {
            given.add(cons(word, value));
        } else {
            reuse = reuseOf(word);
            old = value;
        }
    }
    return temporaries.around(Creation(form, given.list(), reuse).instance(record, old, NIL));
}

}  // namespace reprise
