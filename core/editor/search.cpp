#include "core/editor/search.h"

#include "core/base/native_stack.h"
#include "core/editor/pattern.h"

namespace reprise {
namespace {

/// Moves a chain about, and leaves it at the match when a member returns true.
class Search {
public:
    Search(const EditChain& from, Value pattern, const SearchOptions& options)
        : chain(from), from_(from), pattern_(pattern), options_(options) {}

    bool forwardFrom(Value start) {
        beforeDescending();
        for (const Value cell : tails(start)) {
            if (tryCell(cell) || (!options_.topLevelOnly && inside(cell, Heading::Forward))) return true;
        }
        return tryEnd();
    }

    /// Through the elements of the current list that stand before `end`.
    bool backwardFrom(Value end) {
        beforeDescending();
        Values cells;
        for (const Value cell : tails(chain.current())) {
            if (cell == end) break;
            cells.push_back(cell);
        }
        if (!end && tryEnd()) return true;
        return std::any_of(cells.rbegin(), cells.rend(),
                           [&](Value cell) { return inside(cell, Heading::Backward) || tryCell(cell); });
    }

    EditChain chain;

private:
    bool inside(Value cell, Heading heading) {
        if (!car(cell).isCons()) return false;
        chain.enterElement(cell);
        if (heading == Heading::Forward ? forwardFrom(car(cell)) : backwardFrom(NIL)) return true;
        chain.pop();
        return false;
    }

    bool tryCell(Value cell) {
        const bool wantsTail = isTailPattern(pattern_);
        if (!(wantsTail ? matches(cdr(pattern_), cell) : matches(pattern_, car(cell)))) return false;
        const std::size_t depth = chain.depth();
        wantsTail || (!car(cell).isCons() && !options_.stopsAtAtoms) ? chain.enterTail(cell) : chain.enterElement(cell);
        return accept(depth);
    }

    bool tryEnd() {
        if (!chain.current().isCons()) return false;
        const Value end = cdr(lastCell(chain.current()));
        if (!(isTailPattern(pattern_) ? matches(cdr(pattern_), end) : end && matches(pattern_, end))) return false;
        const std::size_t depth = chain.depth();
        chain.enterEnd();
        return accept(depth);
    }

    bool accept(std::size_t depthBefore) {
        if (options_.mayStay || !chain.isSamePlace(from_)) return true;
        chain.truncate(depthBefore);
        return false;
    }

    const EditChain& from_;
    Value pattern_;
    const SearchOptions& options_;
};

}  // namespace

std::optional<EditChain> searchForward(const EditChain& from, Value pattern, const SearchOptions& options) {
    if (options.mayStay && !options.topLevelOnly && !from.isTail() && matches(pattern, from.current())) return from;
    Search search(from, pattern, options);
    if (search.forwardFrom(from.current())) return search.chain;
    while (!options.topLevelOnly && search.chain.depth() > options.floor) {
        // A tail has been searched to the end of its list already.
        const bool hasRest = !search.chain.isTail();
        const Value rest = cdr(search.chain.cell());
        search.chain.pop();
        if (hasRest && search.forwardFrom(rest)) return search.chain;
    }
    return std::nullopt;
}

std::optional<EditChain> searchBackward(const EditChain& from, Value pattern, const SearchOptions& options) {
    Search search(from, pattern, options);
    if ((options.mayStay || from.isAtTop()) && search.backwardFrom(NIL)) return search.chain;
    while (search.chain.depth() > options.floor) {
        const Value end = search.chain.cell();
        search.chain.pop();
        if (search.backwardFrom(end)) return search.chain;
        if (!search.chain.isTail() && matches(pattern, search.chain.current())) return search.chain;
    }
    return std::nullopt;
}

}  // namespace reprise
