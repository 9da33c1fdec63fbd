#include "core/memory/lists.h"

#include "core/base/errors.h"
#include "core/memory/barrier.h"

namespace reprise {

void failCircular(Value list) {
    fail(ErrorKind::IllegalArgument, list, "The list {} is circular: it has no end", describe(list));
}

ListBuilder& ListBuilder::addAll(Value list) {
    for (const Value element : elements(list)) add(element);
    return *this;
}

Value listOf(Args values, Value tail) {
    for (std::size_t index = values.size(); index-- > 0;) tail = cons(values[index], tail);
    return tail;
}

Values toValues(Value list) {
    Values values;
    for (const Value element : elements(list)) values.push_back(element);
    return values;
}

std::size_t length(Value list) {
    std::size_t count = 0;
    for ([[maybe_unused]] const Value tail : tails(list)) ++count;
    return count;
}

Value lastCell(Value list) {
    Value last;
    for (const Value tail : tails(list)) last = tail;
    return last;
}

Value dropCells(Value list, std::size_t count) {
    for (; count > 0 && list; --count) list = cdr(list);
    return list;
}

Value memb(Value element, Value list) {
    for (const Value tail : tails(list)) {
        if (car(tail) == element) return tail;
    }
    return NIL;
}

Value assoc(Value key, Value pairs) {
    for (const Value pair : elements(pairs)) {
        if (pair.isCons() && car(pair) == key) return pair;
    }
    return NIL;
}

Value append(Value front, Value back) { return ListBuilder().addAll(front).endWith(back); }

Value without(Value element, Value list) {
    ListBuilder kept;
    for (const Value other : elements(list)) {
        if (other != element) kept.add(other);
    }
    return kept.list();
}

Value reverse(Value list) {
    Value reversed;
    for (const Value element : elements(list)) reversed = cons(element, reversed);
    return reversed;
}

Value nconc(Value list, Value tail) {
    if (!list.isCons()) return tail;
    setCdr(lastCell(list), tail);
    return list;
}

Value constantForm(Value datum) { return datum.isCons() || isVariable(datum) ? quoted(datum) : datum; }

}  // namespace reprise
