#include "core/memory/trees.h"
#include "core/limits.h"

#include <unordered_map>

#include "core/eval/native_stack.h"
#include "core/memory/lists.h"
#include "core/memory/numbers.h"
#include "core/memory/strings.h"

namespace reprise {
namespace {

/// Spends one of `budget` on each cell; a tree that is walked within the budget has no cycle.
bool isSmallTree(Value tree, std::size_t& budget) {
    for (; tree.isCons(); tree = cdr(tree)) {
        if (budget == 0) return false;
        --budget;
        if (!isSmallTree(car(tree), budget)) return false;
    }
    return true;
}

}  // namespace

bool eqp(Value left, Value right) {
    return left == right || (isNumber(left) && isNumber(right) && compareNumbers(left, right) == 0);
}

bool equal(Value left, Value right) {
    CycleCheck leftCycle;
    CycleCheck rightCycle;
    bool leftIsRing = false;
    for (; left != right && left.isCons() && right.isCons(); left = cdr(left), right = cdr(right)) {
        if (car(left).isCons()) beforeDescending();
        if (!equal(car(left), car(right))) return false;
        leftIsRing = leftIsRing || leftCycle.isBack(left);
        if (leftIsRing) rightCycle.step(right);
    }
    if (eqp(left, right)) return true;
    return is<String>(left) && is<String>(right) && as<String>(left)->view() == as<String>(right)->view();
}

Value member(Value element, Value list) {
    for (const Value tail : tails(list)) {
        if (equal(element, car(tail))) return tail;
    }
    return NIL;
}

Value copyTree(Value tree) { return substitute(NIL, tree, true); }

Value substitute(Value pairs, Value tree, bool copyAll) {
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
        const Value element = substitute(pairs, car(tail), copyAll);
        if (element == car(tail) && !copyAll) continue;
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
    std::size_t budget = 5'000;
    if (isSmallTree(tree, budget)) return false;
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
