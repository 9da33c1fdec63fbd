#pragma once

#include <iterator>

#include "core/base/attention.h"
#include "core/memory/heap.h"
#include "core/memory/roots.h"

// Building and walking lists from C++.
namespace reprise {

[[noreturn]] void failCircular(Value list);

/// Notices, by Brent's method, that a walk has come back to a cell. It has seen every cell by then.
class CycleCheck {
public:
    bool isBack(Value cell) {
        if (cell == remembered_) return true;
        if (++steps_ == nextSave_) {
            remembered_ = cell;
            nextSave_ *= 2;
        }
        return false;
    }

    void step(Value cell) {
        if (isBack(cell)) failCircular(cell);
        // The short lists of the system's own bookkeeping are never left half done.
        constexpr std::size_t longWalk = 1 << 16;
        if (steps_ % longWalk == 0) checkInterrupt();
    }

private:
    Value remembered_ = Value::small(0);
    std::size_t steps_ = 0;
    std::size_t nextSave_ = 1;
};

/// A range over a list that stops at its first non-list tail, and fails on a circular list.
template <bool GivesTails, int Stride>
class ListWalk {
public:
    explicit ListWalk(Value list) : rest_(list) {}

    ListWalk begin() const { return *this; }
    std::default_sentinel_t end() const { return {}; }
    bool operator==(std::default_sentinel_t /*end*/) const { return !rest_.isCons(); }
    Value operator*() const { return GivesTails ? rest_ : rest_.asCons()->car; }

    ListWalk& operator++() {
        check_.step(rest_);
        rest_ = Stride == 1 ? rest_.asCons()->cdr : cddr(rest_);
        return *this;
    }

private:
    Value rest_;
    CycleCheck check_;
};

inline auto elements(Value list) { return ListWalk<false, 1>(list); }
inline auto tails(Value list) { return ListWalk<true, 1>(list); }
inline auto alternateTails(Value list) { return ListWalk<true, 2>(list); }

inline Value list() { return NIL; }

template <class... Rest>
Value list(Value first, Rest... rest) {
    return cons(first, list(rest...));
}

inline Value listStar(Value tail) { return tail; }

template <class... Rest>
Value listStar(Value first, Value second, Rest... rest) {
    return cons(first, listStar(second, rest...));
}

/// Builds a list from front to back.
class ListBuilder {
public:
    ListBuilder& add(Value element) {
        const Value cell = cons(element, NIL);
        (last_ ? last_.asCons()->cdr : first_) = cell;
        last_ = cell;
        return *this;
    }

    ListBuilder& addAll(Value list);

    Value list() const { return first_; }
    Value lastCell() const { return last_; }

    /// The list, ending in `tail`.
    Value endWith(Value tail) {
        (last_ ? last_.asCons()->cdr : first_) = tail;
        return first_;
    }

private:
    Value first_;
    Value last_;
};

Value listOf(Args values, Value tail = NIL);
Values toValues(Value list);
std::size_t length(Value list);
Value lastCell(Value list);

/// The tail that starts `count` cells on, or NIL.
Value dropCells(Value list, std::size_t count);
Value memb(Value element, Value list);
Value assoc(Value key, Value pairs);
Value append(Value front, Value back);
Value reverse(Value list);

/// A copy that lacks each element which is EQ to that one.
Value without(Value element, Value list);

/// These change `list`, through the barrier.
Value nconc(Value list, Value tail);
inline Value nconc1(Value list, Value element) { return nconc(list, cons(element, NIL)); }

inline Value quoted(Value datum) { return list("QUOTE"_s, datum); }

/// A form whose value is `datum`, quoted only if it has to be.
Value constantForm(Value datum);

}  // namespace reprise
