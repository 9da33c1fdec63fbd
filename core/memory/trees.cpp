#include "core/memory/trees.h"
#include "core/base/limits.h"

#include <unordered_map>

#include "core/base/native_stack.h"
#include "core/memory/lists.h"
#include "core/memory/numbers.h"
#include "core/memory/page.h"
#include "core/memory/strings.h"

namespace reprise {
namespace {

/// Spends one of `budget` on each cell; a tree that is walked within the budget has no cycle.
bool isShallowTree(Value tree, std::size_t& budget, int depth) {
    constexpr int deepest = 2000;
    checkInterrupt();
    for (CycleCheck check; tree.isCons(); tree = cdr(tree)) {
        if (budget == 0 || depth > deepest || check.isBack(tree)) return false;
        --budget;
        if (car(tree).isCons() && !isShallowTree(car(tree), budget, depth + 1)) return false;
    }
    return true;
}

}  // namespace

Value copyTree(Value tree) { return substitute(NIL, tree, UnchangedParts::Copied); }

Value substitute(Value pairs, Value tree, UnchangedParts unchanged) {
    if (!tree.isCons()) {
        const Value pair = assoc(tree, pairs);
        return pair ? cdr(pair) : tree;
    }
    beforeDescending();
    ListBuilder result;
    Value uncopied = tree;
    const auto copyUpTo = [&](Value end) {
        for (; uncopied != end; uncopied = cdr(uncopied)) result.add(car(uncopied));
    };
    Value end;
    for (const Value tail : tails(tree)) {
        end = cdr(tail);
        const Value element = substitute(pairs, car(tail), unchanged);
        if (element == car(tail) && unchanged == UnchangedParts::Shared) continue;
        copyUpTo(tail);
        result.add(element);
        uncopied = end;
    }
    const Value newEnd = end ? substitute(pairs, end) : NIL;
    if (newEnd == end) return result.endWith(uncopied);
    copyUpTo(end);
    return result.endWith(newEnd);
}

bool occursIn(Value atom, Value tree) {
    if (!tree.isCons()) return tree == atom;
    beforeDescending();
    for (const Value tail : tails(tree)) {
        if (occursIn(atom, car(tail)) || (cdr(tail) && cdr(tail) == atom)) return true;
    }
    return false;
}

std::vector<std::size_t> pathToForm(Value tree, Value form) {
    if (!form.isCons() || isVast(tree)) return {};
    std::vector<Value> cells{tree};
    std::vector<std::size_t> path{0};
    // A breakpoint compiles a copy of the form's first cell.
    const auto isIt = [&](Value element) {
        return element == form || (cdr(form) && cdr(element) == cdr(form) && car(element) == car(form));
    };
    while (!cells.empty() && !isIt(car(cells.back()))) {
        if (car(cells.back()).isCons()) {
            cells.push_back(car(cells.back()));
            path.push_back(0);
            continue;
        }
        for (; !cells.empty() && !(cells.back() = cdr(cells.back())).isCons(); cells.pop_back()) path.pop_back();
        if (!path.empty()) ++path.back();
    }
    return path;
}

bool isVast(Value tree) {
    std::size_t cells = 0;
    for (std::vector<Value> rests{tree}; !rests.empty();) {
        const Value cell = rests.back();
        if (!cell.isCons()) {
            rests.pop_back();
            continue;
        }
        if (++cells > limits::treeCells || rests.size() > limits::readerNesting / 2) return true;
        rests.back() = cdr(cell);
        if (car(cell).isCons()) rests.push_back(car(cell));
    }
    return false;
}

bool isCircular(Value tree) {
    std::size_t budget = heap().pages.size() * Page::cells;
    if (isShallowTree(tree, budget, 0)) return false;
    // Depth first, with a stack of cells and how many of their halves have been entered.
    std::unordered_map<Value, bool, ValueHash> isOnPath;
    std::vector<std::pair<Value, int>> path{{tree, 0}};
    isOnPath[tree] = true;
    while (!path.empty()) {
        beforeDescending();
        auto& [cell, entered] = path.back();
        if (entered == 2) {
            isOnPath[cell] = false;
            path.pop_back();
            continue;
        }
        const Value half = entered++ == 0 ? car(cell) : cdr(cell);
        if (!half.isCons()) continue;
        const auto [state, isNew] = isOnPath.try_emplace(half, true);
        if (!isNew && state->second) return true;
        if (isNew) path.emplace_back(half, 0);
    }
    return false;
}

}  // namespace reprise
