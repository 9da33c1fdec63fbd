// Making lists, taking them apart, and changing them in place.
#include "core/base/attention.h"
#include "core/eval/instruction.h"
#include "core/library/arguments.h"

namespace reprise {
namespace {

/// Where CAR/CDRERR allows it, as it does at start, Interlisp gives something meaningless; Reprise gives NIL.
Value checkedList(Value value, PlaceKind half) {
    if (!value || value.isCons()) return value;
    const Value setting = symbolOf("CAR/CDRERR"_s).value;
    const bool isError = setting == "ONCE"_s  ? is<String>(value)
                         : setting == "CDR"_s ? half == PlaceKind::Cdr
                                              : setting != NIL;
    if (isError) failExpected(value, "a list", ErrorKind::NotAList);
    return value;
}

Value takeCar(Value list) { return car(checkedList(list, PlaceKind::Car)); }
Value takeCdr(Value list) { return cdr(checkedList(list, PlaceKind::Cdr)); }

void defineAccessors() {
    constexpr Facts facts = primitive | inlined(Op::CarS, Operands::Path) | parts("CONTAINER .. EVAL");
    for (unsigned letters = 2; letters <= 4; ++letters) {
        for (unsigned path = 0; path < 1U << letters; ++path) {
            std::string name = "CR";
            std::string meaning = "X";
            for (unsigned step = 0; step < letters; ++step) {
                const bool isCdr = ((path >> step) & 1U) != 0;
                name.insert(1, isCdr ? "D" : "A");
                meaning = fmt::format("({} {})", isCdr ? "CDR" : "CAR", meaning);
            }
            defineClosure("Lists", {name.c_str(), "X", (meaning + ".").c_str(), {}, facts}, [=](Args arguments) {
                Value part = arguments[0];
                for (unsigned step = 0; step < letters; ++step)
                    part = ((path >> step) & 1U) != 0 ? takeCdr(part) : takeCar(part);
                return part;
            });
        }
    }
}

template <void (*Store)(Value, Value)>
Value replaceHalf(Value cell, Value contents) {
    if (cell || contents) Store(requireCons(cell), contents);
    return cell;
}

Value replaceNode(Value cell, Value head, Value tail) {
    setCar(requireCons(cell), head);
    setCdr(cell, tail);
    return cell;
}

Value appendAll(Args lists) {
    if (lists.empty()) return NIL;
    ListBuilder result;
    if (lists.size() == 1)
        return lists[0].isCons() ? result.addAll(lists[0]).endWith(cdr(lastCell(lists[0]))) : lists[0];
    for (const Value list : lists.first(lists.size() - 1)) result.addAll(list);
    return result.endWith(lists.back());
}

Value nconcAll(Args lists) {
    Value result;
    Value end;
    for (const Value list : lists) {
        if (end) {
            end = lastCell(end);
            if (cdr(end) != list) setCdr(end, list);
        } else {
            result = list;
        }
        if (list.isCons()) end = list;
    }
    return result;
}

Value attach(Value element, Value list) {
    return requireList(list) ? replaceNode(list, element, cons(car(list), cdr(list))) : cons(element, NIL);
}

Value lconc(Value pointer, Value list) {
    if (!requireList(list)) return pointer;
    const Value last = lastCell(list);
    if (!requireList(pointer)) return cons(list, last);
    if (cdr(pointer)) {
        setCdr(requireCons(cdr(pointer)), list);
    } else {
        setCar(pointer, list);
    }
    setCdr(pointer, last);
    return pointer;
}

Value doCollect(Value element, Value ring) {
    const Value cell = cons(element, cdr(ring));
    setCdr(ring.isCons() ? ring : cell, cell);
    return cell;
}

Value endCollect(Value ring, Value tail) {
    if (!ring.isCons()) return tail;
    const Value first = cdr(ring);
    setCdr(ring, tail);
    return first;
}

Value nth(Value list, Value position) {
    std::int64_t count = toInt64(position);
    if (count < 1) return cons(NIL, list);
    for (; count > 1 && list; --count) {
        checkInterrupt();
        list = cdr(list);
    }
    return list;
}

Value nleft(Value list, Value count, Value tail) {
    std::int64_t before = 0;
    for (const Value rest : tails(list)) {
        if (rest == tail) break;
        ++before;
    }
    const std::int64_t skipped = before - toInt64(count);
    return skipped < 0 ? NIL : dropCells(list, static_cast<std::size_t>(skipped));
}

Value listDifference(Value list, Value tail, Value addTo) {
    if (!tail && !addTo) return list;
    ListBuilder front;
    Value rest = list;
    for (CycleCheck check; rest != tail; rest = cdr(rest)) {
        if (!rest.isCons())
            fail(ErrorKind::IllegalArgument, tail, "{} is not a tail of {}", describe(tail), describe(list));
        check.step(rest);
        front.add(car(rest));
    }
    return nconc(addTo, front.list());
}

Value lastN(Value list, Value count) {
    const Value tail = nleft(list, count, NIL);
    if (!list.isCons() || (!tail && signOf(count) > 0)) return NIL;
    return cons(tail ? listDifference(list, tail, NIL) : append(list, NIL), tail);
}

Value eqLength(Value list, Value count) {
    if (signOf(count) <= 0) return truth(signOf(count) == 0 && !list.isCons());
    const Value last = nth(list, count);
    return truth(last.isCons() && !cdr(last).isCons());
}

Value tailp(Value tail, Value list) {
    for (const Value rest : tails(list)) {
        if (rest == tail) return tail;
    }
    return NIL;
}

void moveFirstCell(Value& from, Value& to) {
    const Value rest = cdr(from);
    setCdr(from, to);
    to = std::exchange(from, rest);
}

Value reverseInPlace(Value list) {
    Value reversed;
    for (std::size_t left = length(list); left > 0; --left) {
        // Turning back is quick, and loses no cells.
        constexpr std::size_t longList = 1 << 16;
        if (left % longList == 0 && isPending(Attention::Interrupt)) {
            while (reversed) moveFirstCell(reversed, list);
            checkInterrupt();
        }
        moveFirstCell(list, reversed);
    }
    return reversed;
}

const Declaration listRows[] = {
    {"CONS", "X Y", "A new cell, with X as its first element and Y as the rest.", cons,
     pure | primitive | inlined(Op::ConsSS, Operands::Two)},
    {"CAR", "X", "The first element of a list.", takeCar,
     pure | primitive | inlined(Op::CarS, Operands::One) | parts("CONTAINER .. EVAL")},
    {"CDR", "X", "A list without its first element.", takeCdr,
     pure | primitive | inlined(Op::CdrS, Operands::One) | parts("CONTAINER .. EVAL")},
    {"LISTP", "X", "X if it is a list other than NIL.", [](Value x) { return valueIf(x.isCons(), x); },
     pure | primitive | inlinedTest(Op::TestListS, Operands::One)},
    {"NLISTP", "X", "T if X is not a list, or is NIL.", [](Value x) { return truth(!x.isCons()); },
     pure | primitive | inlinedNegation(Op::TestListS, Operands::One, "LISTP")},
    {"RPLACA FRPLACA /RPLACA", "X Y", "Makes Y the first element of X, in place.", replaceHalf<setCar>,
     primitive | inlined(Op::SetCarSS, Operands::Two) | parts("SMASH .. EVAL")},
    {"RPLACD FRPLACD /RPLACD", "X Y", "Makes Y the rest of X, in place.", replaceHalf<setCdr>,
     primitive | inlined(Op::SetCdrSS, Operands::Two) | parts("SMASH .. EVAL")},
    {"RPLNODE FRPLNODE /RPLNODE", "X A D", "Replaces both halves of the cell X.", replaceNode, parts("SMASH .. EVAL")},
    {"RPLNODE2 FRPLNODE2 /RPLNODE2", "X Y", "Gives the cell X the two halves of Y.",
     [](Value cell, Value model) { return replaceNode(cell, car(model), cdr(model)); }, parts("SMASH .. EVAL")},
    {"LIST", "X...", "A list of the arguments.", [](Args elements) { return listOf(elements); },
     pure | primitive | inlined(Op::List, Operands::Any)},
    {"LIST*", "X...", "A list of the arguments, with the last as its tail.",
     [](Args elements) {
         return elements.empty() ? NIL : listOf(elements.first(elements.size() - 1), elements.back());
     }},
    {"MKLIST", "X", "X if it is a list or NIL, and otherwise a list of it.",
     [](Value x) { return x.isCons() || !x ? x : list(x); }},
    {"APPEND", "LISTS...", "The lists joined. All but the last are copied; so is a single one.", appendAll, pure},
    {"NCONC /NCONC", "LISTS...", "The lists joined in place.", nconcAll, parts(".. SMASH EVAL")},
    {"NCONC1 /NCONC1", "LST X", "Adds X to the end of LST, in place.", nconc1, parts("SMASH .. EVAL")},
    {"ATTACH /ATTACH", "X L", "Puts X on the front of L, in place.", attach, parts("EVAL SMASH .. EVAL")},
    {"TCONC /TCONC", "PTR X", "Adds X to the list that PTR keeps as (list . last cell).",
     [](Value pointer, Value element) { return lconc(pointer, list(element)); }, parts("SMASH .. EVAL")},
    {"LCONC /LCONC", "PTR X", "Adds the list X to the list that PTR keeps.", lconc, parts("SMASH .. EVAL")},
    {"DOCOLLECT", "ITEM LST", "Adds ITEM to a collection, which is a ring until ENDCOLLECT.", doCollect},
    {"ENDCOLLECT", "LST TAIL", "The list that DOCOLLECT has collected, ending in TAIL.", endCollect},
    {"NTH FNTH", "X N", "The tail of X that starts at element N.", nth, parts("CONTAINER .. EVAL")},
    {"LAST FLAST", "X", "The last cell of a list.", lastCell, parts("CONTAINER .. EVAL")},
    {"NLEFT", "L N TAIL", "The tail of L with N more elements than TAIL.", nleft},
    {"LASTN", "L N", "A cell of the front of L and its last N elements.", lastN},
    {"TAILP", "X Y", "X if it is a tail of Y.", tailp},
    {"LDIFF", "LST TAIL ADD", "The elements of LST before TAIL, added to ADD.", listDifference},
    {"LENGTH FLENGTH", "X", "The number of elements.", [](Value x) { return Value::small(length(x)); }, pure},
    {"EQLENGTH", "X N", "T if X has N elements. X may be circular.", eqLength},
    {"REVERSE", "L", "A list of the elements in reverse order.", reverse},
    {"DREVERSE /DREVERSE", "L", "Reverses a list in place.", reverseInPlace, parts("SMASH .. EVAL")},
};

}  // namespace

void defineListBuiltins() {
    defineBuiltins("Lists", listRows);
    defineAccessors();
    defineVariable("CAR/CDRERR"_s, NIL);
}

}  // namespace reprise
