#pragma once

#include "core/memory/lists.h"

namespace reprise {

enum class Heading : std::uint8_t { Forward, Backward };

/// The way from the top of an expression down to the current one. A link is an element of the link
/// above it, or a tail of it. Moves return false, and change nothing, when there is nowhere to go.
class EditChain {
public:
    explicit EditChain(Value top) : links_{{top, NIL, false}} {}

    Value top() const { return links_.front().expression; }
    Value current() const { return links_.back().expression; }
    bool isTail() const { return links_.back().isTail; }
    bool isAtTop() const { return links_.size() == 1; }
    std::size_t depth() const { return links_.size(); }

    /// The cell whose CAR is the current expression, or the tail itself; NIL at the top and at a dotted end.
    Value cell() const;

    /// The current expression, or the first element of a tail.
    Value subject() const { return isTail() && current().isCons() ? car(current()) : current(); }

    /// The whole list that the current expression is an element or a tail of.
    Value owner() const;
    bool passesThrough(Value list) const;
    bool isSamePlace(const EditChain& other) const;

    void enterElement(Value cell) { links_.push_back({car(cell), cell, false}); }
    void enterTail(Value tail);

    /// Enters the atom, or NIL, that ends the current list.
    void enterEnd();
    void pop() { links_.pop_back(); }
    void truncate(std::size_t depth) { links_.resize(depth); }

    /// Element `number` from 1, or from the end if negative.
    bool descend(std::int64_t number);
    bool up();
    bool upToOwner();
    bool step(Heading heading);

    /// Follows elements that a change has moved to other cells, and stops where one has gone.
    void repair();

    /// The position from 0 of each element on the way; a tail counts as its first element.
    std::vector<std::size_t> path() const;

private:
    struct Link {
        Value expression;
        Value cell;
        bool isTail = false;
    };

    RootedVector<Link> links_;
};

/// The cell of element `number` from 1, or from the end if negative; NIL if there is none.
Value cellNumbered(Value list, std::int64_t number);

/// The cell before `cell`, or NIL.
Value cellBefore(Value list, Value cell);

}  // namespace reprise
