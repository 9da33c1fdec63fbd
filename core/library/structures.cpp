// Comparing, copying, counting and substituting in whole structures.
#include <unordered_map>

#include "core/base/native_stack.h"
#include "core/eval/instruction.h"
#include "core/library/arguments.h"
#include "core/memory/arrays.h"
#include "core/memory/hash_array.h"
#include "core/memory/trees.h"
#include "core/syntax/stream.h"

namespace reprise {
namespace {

const Slots* slotsOf(Value value) {
    return is<Array>(value) ? static_cast<const Slots*>(as<Array>(value)) : as<Datum>(value);
}

/// T, NIL, or ? if the depth ran out first.
Value equalToDepth(Value left, Value right, std::int64_t depth) {
    beforeDescending();
    if (left == right || !left.isCons() || !right.isCons()) return truth(equal(left, right));
    if (depth < 1) return "?"_s;
    const Value heads = equalToDepth(car(left), car(right), depth - 1);
    const Value rests = heads ? equalToDepth(cdr(left), cdr(right), depth - 1) : NIL;
    return rests == T ? heads : rests;
}

enum class SharedParts : std::uint8_t { Duplicated, Kept };

/// Copies every kind of data. If it keeps sharing, it also ends on circular structure.
class DeepCopy {
public:
    explicit DeepCopy(SharedParts shared) : keepsSharing_(shared == SharedParts::Kept) {}

    Value of(Value value) {
        if (const auto known = copies_.find(value); known != copies_.end()) return known->second;
        beforeDescending();
        if (value.isCons()) return ofList(value);
        if (const auto* string = as<String>(value)) return remember(value, makeString(Text(string->view())));
        if (const auto* table = as<HashArray>(value)) {
            auto* copy = make<HashArray>(table->capacity(), table->hashFunction, table->equalFunction);
            remember(value, copy);
            for (const Value pair : elements(table->pairs())) copy->put(car(pair), of(cdr(pair)));
            return copy;
        }
        const Slots* slots = slotsOf(value);
        if (slots == nullptr) return value;
        const std::vector<Value> empty(slots->size());
        const auto* array = as<Array>(value);
        Slots* copy = array != nullptr ? static_cast<Slots*>(make<Array>(array->elementType(), array->origin, empty))
                                       : make<Datum>(as<Datum>(value)->layout(), empty);
        remember(value, copy);
        for (std::size_t index = 0; index < slots->size(); ++index) copy->set(index, of(slots->at(index)));
        return copy;
    }

private:
    Value remember(Value original, Value copy) {
        if (keepsSharing_) copies_.emplace(original, copy);
        return copy;
    }

    Value ofList(Value list) {
        ListBuilder copy;
        for (CycleCheck check; list.isCons() && !copies_.contains(list); list = cdr(list)) {
            check.step(list);
            const Value cell = remember(list, copy.add(NIL).lastCell());
            cell.asCons()->car = of(car(list));
        }
        return copy.endWith(of(list));
    }

    bool keepsSharing_;
    std::unordered_map<Value, Value, ValueHash> copies_;  ///< Each is also part of the copy, which is rooted.
};

std::int64_t countDown(Value tree, std::int64_t left) {
    beforeDescending();
    for (; tree.isCons() && left > 0; tree = cdr(tree)) left = countDown(car(tree), left - 1);
    return left;
}

Value countCells(Value tree) {
    if (isCircular(tree)) failCircular(tree);
    return Value::small(Value::smallMax - countDown(tree, Value::smallMax));
}

enum class InsertAs : std::uint8_t { Element, Segment };

/// A tail is replaced only if it is an atom other than NIL.
Value subst(Value replacement, Value old, Value tree, InsertAs insertAs) {
    if (!tree.isCons()) return tree && equal(old, tree) ? copyTree(replacement) : tree;
    beforeDescending();
    ListBuilder result;
    for (const Value element : elements(tree)) {
        if (!equal(old, element)) {
            result.add(subst(replacement, old, element, insertAs));
        } else if (insertAs == InsertAs::Segment) {
            result.addAll(copyTree(replacement));
        } else {
            result.add(copyTree(replacement));
        }
    }
    return result.endWith(subst(replacement, old, cdr(lastCell(tree)), insertAs));
}

/// `replacementFor` gives nothing for a part that stays.
template <class Lookup>
Value substituteInPlace(Value tree, const Lookup& replacementFor) {
    if (const std::optional<Value> whole = tree ? replacementFor(tree) : std::nullopt) return *whole;
    beforeDescending();
    for (const Value rest : tails(tree)) {
        if (const std::optional<Value> element = replacementFor(car(rest))) {
            setCar(rest, *element);
        } else {
            substituteInPlace(car(rest), replacementFor);
        }
        if (!cdr(rest) || cdr(rest).isCons()) continue;
        if (const std::optional<Value> end = replacementFor(cdr(rest))) setCdr(rest, *end);
        break;
    }
    return tree;
}

Value dsubst(Value replacement, Value old, Value tree) {
    return substituteInPlace(
        tree, [&](Value part) { return equal(old, part) ? std::optional(copyTree(replacement)) : std::nullopt; });
}

Value dsublis(Value pairs, Value tree, Value copiesNew) {
    return substituteInPlace(tree, [&](Value part) -> std::optional<Value> {
        const Value pair = assoc(part, pairs);
        if (!pair) return std::nullopt;
        return copiesNew ? copyTree(cdr(pair)) : cdr(pair);
    });
}

Value subpair(Value olds, Value news, Value tree, Value copyAll) {
    ListBuilder pairs;
    for (CycleCheck check; olds.isCons(); olds = cdr(olds), news = cdr(news)) {
        check.step(olds);
        pairs.add(cons(car(olds), car(news)));
    }
    if (olds) pairs.add(cons(olds, news));
    return substitute(pairs.list(), tree, copyAll ? UnchangedParts::Copied : UnchangedParts::Shared);
}

/// The first list with & in place of each run of what the second has too.
Value differencesOf(Value left, Value right) {
    if (!left.isCons() || !right.isCons()) return left;
    beforeDescending();
    ListBuilder result;
    for (const Value element : elements(left)) {
        if (!equal(element, car(right))) {
            result.add(differencesOf(element, car(right)));
        } else if (car(result.lastCell()) != "&"_s) {
            result.add("&"_s);
        }
        right = cdr(right);
    }
    return result.list();
}

Value compareLists(Value left, Value right) {
    if (equal(left, right)) {
        announce("SAME");
    } else {
        announce(toUtf8(PrintName(differencesOf(left, right), T).text()));
        announce(toUtf8(PrintName(differencesOf(right, left), T).text()));
    }
    return NIL;
}

const Declaration comparisons[] = {
    {"EQ", "X Y", "T if X and Y are the very same object, symbol or small integer.",
     [](Value x, Value y) { return truth(x == y); }, pure | primitive | inlinedTest(Op::TestEqSS, Operands::Two)},
    {"NEQ", "X Y", "T unless X is EQ to Y.", [](Value x, Value y) { return truth(x != y); },
     pure | primitive | inlinedNegation(Op::TestEqSS, Operands::Two, "EQ")},
    {"NULL NOT", "X", "T if X is NIL.", [](Value x) { return truth(!x); },
     pure | primitive | inlinedTest(Op::TestNilS, Operands::One) | parts("TEST")},
    {"EQP", "X Y", "T if X and Y are EQ or equal numbers.", [](Value x, Value y) { return truth(eqp(x, y)); }, pure},
    {"EQUAL", "X Y", "T if X and Y are EQP, or strings or lists with equal contents.",
     [](Value x, Value y) { return truth(equal(x, y)); }, pure},
    {"EQUALALL", "X Y", "EQUAL, also looking inside arrays and datatypes.",
     [](Value x, Value y) { return truth(equalAll(x, y)); }},
};

const Declaration structureRows[] = {
    {"EQUALN", "X Y DEPTH", "EQUAL that gives up, with ?, below DEPTH.",
     [](Value x, Value y, Value depth) { return equalToDepth(x, y, toInt64(depth)); }},
    {"COMPARELISTS", "X Y", "Prints where two lists differ.", compareLists},
    {"COPY", "X", "A copy of list structure at every depth.", copyTree},
    {"COPYALL", "X", "A copy of lists, strings, arrays and datatypes at every depth.",
     [](Value x) { return DeepCopy(SharedParts::Duplicated).of(x); }},
    {"HCOPYALL", "X", "COPYALL that keeps sharing and cycles.",
     [](Value x) { return DeepCopy(SharedParts::Kept).of(x); }},
    {"COUNT", "X", "The number of cells at every depth.", countCells},
    {"COUNTDOWN", "X N", "N less the number of cells of X, or 0.",
     [](Value x, Value n) { return Value::small(countDown(x, toInt64(n))); }},
    {"SUBST", "NEW OLD EXPR", "A copy of EXPR with NEW in place of each OLD.",
     [](Value replacement, Value old, Value tree) { return subst(replacement, old, tree, InsertAs::Element); }},
    {"LSUBST", "NEW OLD EXPR", "SUBST, splicing the elements of NEW in.",
     [](Value replacement, Value old, Value tree) { return subst(replacement, old, tree, InsertAs::Segment); }},
    {"DSUBST /DSUBST", "NEW OLD EXPR", "SUBST in place.", dsubst, parts("EVAL EVAL SMASH")},
    {"SUBLIS", "ALST EXPR FLG", "Substitutes by an association list. Unchanged parts are shared unless FLG.",
     [](Value pairs, Value tree, Value copyAll) {
         return substitute(pairs, tree, copyAll ? UnchangedParts::Copied : UnchangedParts::Shared);
     }},
    {"DSUBLIS /DSUBLIS", "ALST EXPR FLG", "SUBLIS in place.", dsublis, parts("EVAL SMASH .. EVAL")},
    {"SUBPAIR", "OLD NEW EXPR FLG", "Substitutes the elements of NEW for those of OLD.", subpair},
};

}  // namespace

void defineStructureBuiltins() {
    defineBuiltins("Control", comparisons);
    defineBuiltins("Lists", structureRows);
}

}  // namespace reprise
