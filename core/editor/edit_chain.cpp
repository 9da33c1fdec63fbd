#include "core/editor/edit_chain.h"

namespace reprise {
namespace {

bool isTailOf(Value tail, Value list) { return tail == list || cellBefore(list, tail); }

}  // namespace

Value cellNumbered(Value list, std::int64_t number) {
    const auto size = static_cast<std::int64_t>(length(list));
    const std::int64_t index = number < 0 ? size + number : number - 1;
    return index >= 0 && index < size ? dropCells(list, static_cast<std::size_t>(index)) : NIL;
}

Value cellBefore(Value list, Value cell) {
    for (const Value rest : tails(list)) {
        if (cdr(rest) == cell) return rest;
    }
    return NIL;
}

Value EditChain::cell() const { return isTail() && !current().isCons() ? NIL : links_.back().cell; }

Value EditChain::owner() const {
    EditChain above = *this;
    return above.upToOwner() ? above.current() : NIL;
}

bool EditChain::passesThrough(Value list) const {
    return std::any_of(links_.begin(), links_.end(), [&](const Link& link) { return link.expression == list; });
}

bool EditChain::isSamePlace(const EditChain& other) const {
    return current() == other.current() && (current().isCons() || links_.back().cell == other.links_.back().cell);
}

void EditChain::enterTail(Value tail) {
    if (tail != current()) links_.push_back({tail, tail, true});
}

void EditChain::enterEnd() {
    const Value last = lastCell(current());
    links_.push_back({cdr(last), last, true});
}

bool EditChain::descend(std::int64_t number) {
    const Value found = cellNumbered(current(), number);
    if (found) enterElement(found);
    return found != NIL;
}

bool EditChain::up() {
    if (isAtTop() || isTail()) return isTail();
    const Value held = cell();
    pop();
    enterTail(held);
    return true;
}

bool EditChain::upToOwner() {
    if (isAtTop()) return false;
    do pop();
    while (isTail());
    return true;
}

bool EditChain::step(Heading heading) {
    const bool forwards = heading == Heading::Forward;
    if (!cell()) return false;
    const Value target = forwards ? cdr(cell()) : cellBefore(owner(), cell());
    if (!target.isCons()) return false;
    do pop();
    while (!isTailOf(target, current()));
    enterElement(target);
    return true;
}

void EditChain::repair() {
    for (std::size_t index = 1; index < links_.size(); ++index) {
        Link& link = links_[index];
        const Value parent = links_[index - 1].expression;
        const bool isInPlace = isTailOf(link.cell, parent) && (link.isTail || car(link.cell) == link.expression);
        if (!isInPlace) link.cell = link.isTail ? NIL : memb(link.expression, parent);
        if (!link.cell) return truncate(index);
    }
}

std::vector<std::size_t> EditChain::path() const {
    std::vector<std::size_t> positions;
    Value list = top();
    for (std::size_t index = 1; index < links_.size(); ++index) {
        const Link& link = links_[index];
        if (link.isTail && index + 1 < links_.size()) continue;
        positions.push_back(length(list) - length(link.cell));
        list = link.expression;
    }
    return positions;
}

}  // namespace reprise
