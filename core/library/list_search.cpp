// Lists as sets, tables and ordered sequences.
#include <memory_resource>
#include <unordered_map>

#include "core/base/attention.h"
#include "core/library/arguments.h"
#include "core/memory/equal_hash.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

/// Values that are told apart by EQUAL. A few are searched as a list, and more by their hash codes.
class EqualSet {
public:
    explicit EqualSet(Value list = NIL) {
        for (const Value element : elements(list)) add(element);
    }

    bool contains(Value value) const {
        const auto isIt = [&](Value other) { return equal(value, other); };
        if (std::any_of(few_.begin(), few_.begin() + count_, isIt)) return true;
        if (more_.empty()) return false;
        const auto [first, last] = more_.equal_range(equalHash(value));
        return std::any_of(first, last, [&](const auto& entry) { return isIt(entry.second); });
    }

    /// Returns whether it was new.
    bool insert(Value value) {
        if (contains(value)) return false;
        add(value);
        return true;
    }

private:
    void add(Value value) {
        checkInterrupt();
        count_ < few_.size() ? void(few_[count_++] = value) : void(more_.emplace(equalHash(value), value));
    }

    std::array<Value, 16> few_;
    std::size_t count_ = 0;
    // An interrupt should not have to wait while millions of nodes are freed one by one.
    std::pmr::monotonic_buffer_resource memory_;
    std::pmr::unordered_multimap<std::size_t, Value> more_{&memory_};
};

template <class Predicate>
Value keepIf(Value list, Predicate keeps) {
    ListBuilder kept;
    for (const Value element : elements(list)) {
        checkInterrupt();
        if (keeps(element)) kept.add(element);
    }
    return kept.list();
}

/// Looking a few elements up in a long list is quicker than hashing that list.
std::function<bool(Value)> membershipIn(Value list, Value candidates) {
    constexpr std::size_t fewCandidates = 16;
    if (!dropCells(candidates, fewCandidates).isCons())
        return [list](Value element) { return member(element, list) != NIL; };
    return [set = std::make_shared<EqualSet>(list)](Value element) { return set->contains(element); };
}

enum class Membership : std::uint8_t { Shared, LeftOnly };

/// The elements of `left` that are in `right`, or those that are not, each once.
Value distinctElements(Value left, Value right, Membership wanted) {
    const bool areInRight = wanted == Membership::Shared;
    const auto isInRight = membershipIn(right, left);
    EqualSet seen;
    return keepIf(left, [&](Value element) { return isInRight(element) == areInRight && seen.insert(element); });
}

Value removeInPlace(Value element, Value list) {
    Value firstKept;
    Value lastKept;
    for (const Value rest : tails(list)) {
        if (car(rest) == element) continue;
        if (lastKept && cdr(lastKept) != rest) setCdr(lastKept, rest);
        if (!firstKept) firstKept = rest;
        lastKept = rest;
    }
    if (!firstKept) return NIL;
    if (cdr(lastKept).isCons()) setCdr(lastKept, cdr(lastCell(lastKept)));
    // The first cell stays the first, so that whatever holds the list sees the change.
    if (firstKept != list) {
        setCar(list, car(firstKept));
        setCdr(list, cdr(firstKept));
    }
    return list;
}

Value equalAssoc(Value key, Value pairs) {
    for (const Value pair : elements(pairs)) {
        if (pair.isCons() && equal(car(pair), key)) return pair;
    }
    return NIL;
}

Value putAssoc(Value key, Value value, Value pairs) {
    if (const Value pair = assoc(key, requireCons(pairs))) {
        setCdr(pair, value);
    } else {
        nconc1(pairs, cons(key, value));
    }
    return value;
}

Value listGet(Value properties, Value name) {
    for (const Value pair : alternateTails(properties)) {
        if (car(pair) == name) return cadr(pair);
    }
    return NIL;
}

Value listPut(Value properties, Value name, Value value) {
    Value lastPair;
    for (const Value pair : alternateTails(requireCons(properties))) {
        if (car(pair) == name && cdr(pair).isCons()) {
            setCar(cdr(pair), value);
            return value;
        }
        lastPair = pair;
    }
    if (cdr(lastPair).isCons() && !cddr(lastPair)) {
        setCdr(cdr(lastPair), list(name, value));
    } else {
        setCdr(properties, listStar(value, car(properties), cdr(properties)));
        setCar(properties, name);
    }
    return value;
}

Value listPut1(Value properties, Value name, Value value) {
    const Value tail = memb(name, properties);
    if (!cdr(tail).isCons()) return nconc(properties, tail ? list(value) : list(name, value));
    setCar(cdr(tail), value);
    return properties;
}

/// Numbers come first, then names and strings, then all else.
Value alphOrder(Value left, Value right, Value caseArray) {
    if (isNumber(left) || isNumber(right))
        return truth(isNumber(left) && (!isNumber(right) || compareNumbers(left, right) <= 0));
    const auto hasName = [](Value value) { return value.isSymbol() || is<String>(value); };
    if (!hasName(left) || !hasName(right)) return truth(!hasName(right));
    const PrintName first(left);
    const PrintName second(right);
    const auto isBefore = [&](TextView one, TextView other) {
        return std::lexicographical_compare(
            one.begin(), one.end(), other.begin(), other.end(),
            [&](char32_t a, char32_t b) { return throughCaseArray(caseArray, a) < throughCaseArray(caseArray, b); });
    };
    return isBefore(first.text(), second.text()) ? "LESSP"_s : isBefore(second.text(), first.text()) ? NIL : "EQUAL"_s;
}

/// Next to the element whose name starts most like the new one's, on the side that keeps the order.
Value mergeInsert(Value element, Value list, Value onlyOnce) {
    if (!list.isCons()) return cons(element, NIL);
    if (onlyOnce && member(element, list)) return list;
    const PrintName name(element);
    Value best = list;
    std::ptrdiff_t bestShared = -1;
    for (const Value rest : tails(list)) {
        const PrintName other(car(rest));
        const std::ptrdiff_t shared =
            std::mismatch(name.text().begin(), name.text().end(), other.text().begin(), other.text().end()).first -
            name.text().begin();
        const bool continuesRun = shared == bestShared && cdr(best) == rest && alphOrder(car(rest), element, NIL);
        if (shared > bestShared || continuesRun) best = rest;
        bestShared = std::max(bestShared, shared);
    }
    const bool goesAfter = alphOrder(car(best), element, NIL) != NIL;
    setCdr(best, cons(goesAfter ? element : car(best), cdr(best)));
    if (!goesAfter) setCar(best, element);
    return list;
}

const Declaration listSearchRows[] = {
    {"MEMB FMEMB", "X Y", "The tail of Y that starts with X, compared with EQ.", memb, pure},
    {"MEMBER", "X Y", "The tail of Y that starts with X, compared with EQUAL.", member},
    {"EQMEMB", "X Y", "T if X is Y or an element of it.", [](Value x, Value y) { return truth(x == y || memb(x, y)); }},
    {"UNION", "X Y", "Y with the elements of X that it lacks in front.",
     [](Value x, Value y) { return append(distinctElements(x, y, Membership::LeftOnly), y); }},
    {"INTERSECTION", "X Y", "The elements that are in both lists, each once.",
     [](Value x, Value y) { return distinctElements(x, y, Membership::Shared); }},
    {"LDIFFERENCE", "X Y", "The elements of X that are not in Y.",
     [](Value x, Value y) { return keepIf(x, std::not_fn(membershipIn(y, x))); }},
    {"REMOVE", "X L", "A copy of L without the elements EQUAL to X.",
     [](Value x, Value list) { return keepIf(list, [&](Value element) { return !equal(element, x); }); }},
    {"DREMOVE /DREMOVE", "X L", "Removes the elements EQ to X, in place.", removeInPlace, parts("EVAL SMASH .. EVAL")},
    {"ASSOC FASSOC", "KEY ALST", "The first pair whose CAR is EQ to KEY.", assoc, pure},
    {"SASSOC", "KEY ALST", "The first pair whose CAR is EQUAL to KEY.", equalAssoc},
    {"PUTASSOC /PUTASSOC", "KEY VAL ALST", "Pairs KEY with VAL in an association list, in place.", putAssoc,
     parts("EVAL EVAL SMASH")},
    {"LISTGET", "LST PROP", "What follows PROP in a list of alternating names and values.", listGet},
    {"LISTPUT /LISTPUT", "LST PROP VAL", "Sets what follows PROP in such a list, in place.", listPut,
     parts("SMASH .. EVAL")},
    {"LISTGET1", "LST PROP", "What follows PROP anywhere in the list.",
     [](Value list, Value name) { return cadr(memb(name, list)); }},
    {"LISTPUT1 /LISTPUT1", "LST PROP VAL", "Sets what follows PROP anywhere in the list, and returns the list.",
     listPut1, parts("SMASH .. EVAL")},
    {"ALPHORDER", "A B CASEARRAY", "True if A sorts before B or equal to it.", alphOrder},
    {"UALPHORDER", "A B", "ALPHORDER, ignoring letter case.",
     [](Value left, Value right) { return alphOrder(left, right, symbolOf("UPPERCASEARRAY"_s).value); }},
    {"MERGEINSERT", "NEW LST ONEFLG", "Inserts NEW at the best place in a partly sorted list.", mergeInsert,
     parts("EVAL SMASH .. EVAL")},
};

}  // namespace

void defineListSearchBuiltins() { defineBuiltins("Lists", listSearchRows); }

}  // namespace reprise
