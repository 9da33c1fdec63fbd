#include "core/clisp/record_access.h"

#include <unordered_set>

#include "core/base/errors.h"
#include "core/base/native_stack.h"
#include "core/clisp/phrases.h"
#include "core/eval/calls.h"
#include "core/eval/hooks.h"
#include "core/eval/translator.h"
#include "core/forms/walker.h"
#include "core/memory/properties.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

using Route = RootedVector<Field>;

/// How many records a data path may pass through that it does not name.
constexpr int longestDetour = 3;

std::size_t occurrences(Value atom, Value tree) {
    if (!tree.isCons()) return tree == atom ? 1 : 0;
    beforeDescending();
    std::size_t count = 0;
    for (const Value element : elements(tree)) count += occurrences(atom, element);
    return count;
}

/// Fills in an access form so that the datum, and then the new value, are each evaluated once.
Value filledIn(Value pattern, Value datum, Value newValue) {
    Temporaries temporaries;
    const bool hasTwoForms = datum.isCons() && newValue.isCons();
    if (occurrences(datumMark(), pattern) != 1 || hasTwoForms) datum = temporaries.holdUnlessVariable(datum);
    if (occurrences(newValueMark(), pattern) > 1) newValue = temporaries.holdUnlessVariable(newValue);
    return temporaries.around(substitute(list(cons(datumMark(), datum), cons(newValueMark(), newValue)), pattern));
}

/// A field that is also the name of a record leads on into that record.
std::optional<Route> routeFrom(Value declaration, Value fieldName, int detours) {
    const RecordDeclaration record(declaration);
    if (auto direct = record.routeTo(fieldName); direct || detours == 0) return direct;
    for (const Value through : elements(record.allFieldNames())) {
        const Value inner = findRecord(through);
        const auto rest = inner && inner != declaration ? routeFrom(inner, fieldName, detours - 1) : std::nullopt;
        if (!rest) continue;
        Route route = record.routeTo(through).value_or(Route());
        route.insert(route.end(), rest->begin(), rest->end());
        return route;
    }
    return std::nullopt;
}

/// path: (record field...)
Route routeOfPath(Value path, Value form) {
    Value declaration = requireRecord(car(path), form);
    Route route;
    for (const Value rest : tails(cdr(path))) {
        const RecordDeclaration record(declaration);
        // A field on the way to one of its own subdeclaration adds nothing to that one's route.
        const auto next = cdr(rest) ? record.routeTo(cadr(rest)) : std::nullopt;
        if (next &&
            std::any_of(next->begin(), next->end() - 1, [&](const Field& step) { return step.name == car(rest); }))
            continue;
        const bool isKnown = routeFrom(declaration, car(rest), longestDetour).has_value();
        const Value name = knownOrRespelled(
            car(rest), isKnown, [&] { return record.allFieldNames(); }, form);
        const auto part = routeFrom(declaration, name, longestDetour);
        if (!part)
            failInForm(form, fmt::format("The record {} has no field {}", describe(record.name), describe(car(rest))));
        route.insert(route.end(), part->begin(), part->end());
        if (cdr(rest)) declaration = requireRecord(car(rest), form);
    }
    return route;
}

Route routeOfName(Value fieldName, Value form) {
    fieldName = knownOrRespelled(
        fieldName, recordsWithField(fieldName) != NIL, [] { return symbolsWithProperty("RECORDS"_s); }, form);
    Values candidates = toValues(recordsWithField(fieldName));
    if (candidates.empty()) {
        failInForm(form, "No record has the field " + describe(fieldName),
                   "Declare the record first, with RECORD or DATATYPE");
    }
    const auto isSystem = [](Value declaration) {
        return RecordDeclaration(declaration).option("SYSTEM"_s).has_value();
    };
    if (!std::all_of(candidates.begin(), candidates.end(), isSystem)) std::erase_if(candidates, isSystem);
    const auto routeIn = [&](Value declaration) {
        return RecordDeclaration(declaration).routeTo(fieldName).value_or(Route());
    };
    Route route = routeIn(candidates.front());
    for (const Value other : Args(candidates).subspan(1)) {
        if (equal(fetchAlong(route, NIL), fetchAlong(routeIn(other), NIL))) continue;
        const std::string first = describe(cadr(candidates.front()));
        failInForm(form,
                   fmt::format("Both {} and {} have the field {}", first, describe(cadr(other)), describe(fieldName)),
                   fmt::format("Say which is meant, as in ({} {})", first, describe(fieldName)));
    }
    return route;
}

Route routeOf(Value field, Value form) {
    if (field.isCons() && !cdr(field)) field = car(field);
    return field.isCons() ? routeOfPath(field, form) : routeOfName(field, form);
}

struct Access {
    Route route;
    Value datum;
    Value newValue;
};

enum class AccessWord : std::uint8_t { Fetch, Replace };

/// access: (word field [of] form... [with form...])
Access parseAccess(Value form, AccessWord word) {
    const bool stores = word == AccessWord::Replace;
    const Value items = withoutComments(cdr(form));
    Value rest = isWord(cadr(items), "OF") ? cddr(items) : cdr(items);
    ListBuilder datum;
    for (; rest && !(stores && isWord(car(rest), "WITH")); rest = cdr(rest)) datum.add(car(rest));
    if (!datum.list() || (stores && !cdr(rest))) {
        failInForm(form, "Something is missing",
                   stores ? "Write (replace FIELD of X with VALUE)" : "Write (fetch FIELD of X)");
    }
    return {routeOf(car(items), form), segmentForm(datum.list()), stores ? segmentForm(cdr(rest)) : NIL};
}

Value builtInTypeTest(const RecordDeclaration& record) {
    const Value datum = datumMark();
    if (record.type == "DATATYPE"_s) return list("TYPENAMEP"_original, datum, originalQuotation(record.name));
    if (record.type == "TYPERECORD"_s)
        return list("EQ"_original, list("CAR"_original, list("LISTP"_original, datum)), originalQuotation(record.name));
    if (record.type == "ARRAYRECORD"_s) {
        return list("AND"_original, list("ARRAYP"_original, datum),
                    list("EQ"_original, list("ARRAYSIZE"_original, datum), Value::small(record.slotCount)));
    }
    if (record.type != "PROPRECORD"_s && record.type != "ASSOCRECORD"_s) return NIL;
    const Value item = temporaryVariable();
    const bool isPlist = record.type == "PROPRECORD"_s;
    const Value key = isPlist ? item : list("CAR"_original, list("LISTP"_original, item));
    return list(
        "AND"_original, list("LISTP"_original, datum),
        list("for"_original, item, "in"_original, datum, "by"_original, isPlist ? "CDDR"_original : "CDR"_original,
             "always"_original, list("MEMB"_original, key, originalQuotation(record.layout))));
}

/// Rewrites the body of a `with`. What has no field in it stays the user's own cells.
class FieldsAsVariables : Walker {
public:
    FieldsAsVariables(Value record, Value datum)
        : record_(record), datum_(datum), names_(RecordDeclaration(findRecord(record)).allFieldNames()) {}

    Value rewrite(Value form) {
        const Value cell = list(form);
        walk(cell);
        for (const Value store : stores_) std::erase(settings_, cdar(store));
        if (!settings_.empty())
            failInForm(form, "The field " + describe(car(settings_.front())) + " would be set as a variable",
                       "Use SETQ, or replace");
        return rewritten(cell);
    }

private:
    bool isField(Value name) const { return memb(name, names_) && !environment.hasVariable(name); }

    void visitForm(Value cell, Purpose purpose) override {
        const Value form = car(cell);
        const IsBound isKnown = [this](Value name) { return memb(name, names_) || environment.hasVariable(name); };
        if (const auto regrouped = hooks().translateInfix ? hooks().translateInfix(form, isKnown) : std::nullopt)
            return walk(regrouped_[cell] = held_.emplace_back(list(*regrouped)), purpose);
        const Builtin* builtin = rowOf(car(form));
        const bool isAssignment = builtin != nullptr && (builtin->name == "SETQ"_s || builtin->name == "SETQQ"_s);
        if (isAssignment && isField(cadr(form))) stores_.insert(cell);
        walkParts(form, purpose);
    }

    /// A macro most likely evaluates its arguments.
    void visitPart(Part part, Value cell, Purpose purpose) override {
        Walker::visitPart(part == Part::Unknown ? Part::Value : part, cell, purpose);
    }

    void visitName(const Mention& mention) override {
        if (mention.part == Part::Set && isField(mention.name) && !fetches_.contains(mention.cell))
            settings_.push_back(mention.cell);
        const bool isRead = mention.part == Part::Value || mention.part == Part::Function;
        if (isRead && car(mention.cell) == mention.name && isField(mention.name)) fetches_.insert(mention.cell);
    }

    Value rewritten(Value cell) const {
        const Value form = car(cell);
        if (const auto other = regrouped_.find(cell); other != regrouped_.end()) {
            const Value changed = rewritten(other->second);
            return changed == car(other->second) ? form : changed;
        }
        if (fetches_.contains(cell)) return list("fetch"_original, list(record_, form), "of"_s, datum_);
        if (stores_.contains(cell)) {
            const Value value =
                rowOf(car(form))->name == "SETQ"_s ? rewritten(cddr(form)) : originalQuotation(caddr(form));
            return list("replace"_original, list(record_, cadr(form)), "of"_s, datum_, "with"_s, value);
        }
        if (!form.isCons() || isQuotation(form)) return form;
        beforeDescending();
        ListBuilder result;
        bool isChanged = false;
        for (const Value rest : tails(form))
            isChanged = car(result.add(rewritten(rest)).lastCell()) != car(rest) || isChanged;
        return isChanged ? result.endWith(cdr(lastCell(form))) : form;
    }

    Value record_;
    Value datum_;
    Value names_;
    std::unordered_set<Value, ValueHash> fetches_;
    std::unordered_set<Value, ValueHash> stores_;
    std::unordered_map<Value, Value, ValueHash> regrouped_;  ///< For a cell with infix, a cell with its translation.
    Values held_;
    std::vector<Value> settings_;  ///< The cells of the fields that are set, other than as a place.
};

}  // namespace

Value requireRecord(Value name, Value form) {
    const Value declaration = findRecord(knownOrRespelled(
        name, findRecord(name) != NIL, [] { return symbolsWithProperty("RECORD"_s); }, form));
    if (!declaration)
        failInForm(form, "There is no record " + describe(name), "Declare it first, with RECORD or DATATYPE");
    return declaration;
}

Value fetchAlong(std::span<const Field> route, Value datum) {
    for (const Field& field : route) datum = filledIn(field.fetch, datum, NIL);
    return datum;
}

Value replaceAlong(std::span<const Field> route, Value datum, Value newValue, Value form) {
    // A synonym made by (RECORD name other) is stored through the field that it renames.
    while (route.size() > 1 && route.back().fetch == datumMark() && !route.back().replace)
        route = route.first(route.size() - 1);
    if (!route.back().replace) failInForm(form, "The field " + describe(route.back().name) + " cannot be replaced");
    return filledIn(route.back().replace, fetchAlong(route.first(route.size() - 1), datum), newValue);
}

Value translateFetch(Value form) {
    const Access access = parseAccess(form, AccessWord::Fetch);
    return fetchAlong(access.route, access.datum);
}

Value translateReplace(Value form) {
    const Access access = parseAccess(form, AccessWord::Replace);
    return replaceAlong(access.route, access.datum, access.newValue, form);
}

Value translateTypeTest(Value form) {
    const Value items = withoutComments(cdr(form));
    const RecordDeclaration record(requireRecord(car(items), form));
    Value test = builtInTypeTest(record);
    if (const auto own = record.option("TYPE?"_s)) {
        test = own->isSymbol() || isLambdaExpression(*own) ? list(*own, datumMark())
                                                           : substitute(list(cons("DATUM"_s, datumMark())), *own);
    }
    if (!test)
        failInForm(form, describe(record.name) + " has no type test",
                   "Make it a TYPERECORD, or give it a (TYPE? form)");
    return filledIn(test, segmentForm(cdr(items)), NIL);
}

Value translateWith(Value form) {
    const Value record = cadr(requireRecord(cadr(form), form));
    const Value datum = temporaryVariable();
    return list("LET"_original, list(list(datum, caddr(form))),
                FieldsAsVariables(record, datum).rewrite(cons("PROGN"_original, cdddr(form))));
}

}  // namespace reprise
