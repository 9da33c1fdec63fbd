// The commands that insert, delete, replace and move expressions.
#include <utility>

#include "core/base/errors.h"
#include "core/base/native_stack.h"
#include "core/editor/editor.h"
#include "core/editor/pattern.h"
#include "core/memory/trees.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

/// The arguments before the first of `words`, and the tail that starts with it.
std::pair<Value, Value> splitAt(Value arguments, std::initializer_list<std::string_view> words) {
    ListBuilder before;
    for (const Value rest : tails(arguments)) {
        if (std::any_of(words.begin(), words.end(), [&](std::string_view word) { return isWord(car(rest), word); }))
            return {before.list(), rest};
        before.add(car(rest));
    }
    Editor::refuse(fmt::format("the word {} is missing", *words.begin()));
}

void deleteCurrent(Editor& editor, Value /*arguments*/) {
    const Value cell = editor.currentCell();
    const Value owner = editor.chain.owner();
    editor.chain.up();
    if (editor.changes.remove(editor.chain.current(), cell) || editor.changes.remove(owner, cell)) return;
    // A list cannot lose its only element, so it becomes NIL.
    editor.changes.replace(editor.currentCell(), list(NIL));
}

void putBefore(Editor& editor, Value items) {
    editor.changes.insertBefore(editor.currentCell(), items);
    editor.chain.up();
}

void putAfter(Editor& editor, Value items) {
    editor.changes.insertAfter(editor.currentCell(), items);
    editor.chain.up();
}

void putInstead(Editor& editor, Value items) {
    if (!items) return deleteCurrent(editor, NIL);
    if (editor.chain.isAtTop()) {
        if (cdr(items) || !car(items).isCons()) Editor::refuse("the whole expression can only be replaced by one list");
        return editor.changes.store(editor.currentList(), caar(items), cdar(items));
    }
    const Value cell = editor.currentCell();
    editor.chain.up();
    editor.changes.replace(cell, items);
}

/// Replaces, and makes the new expression current if it is one list.
void becomeInstead(Editor& editor, Value items) {
    const bool wasTop = editor.chain.isAtTop();
    putInstead(editor, items);
    if (!wasTop && !cdr(items) && car(items).isCons()) editor.chain.descend(1);
}

void attachItems(Editor& editor, Value items) { editor.changes.insertAfter(lastCell(editor.currentList()), items); }

/// Does something at a location, and comes back.
template <class Action>
void at(Editor& editor, Value location, Action action) {
    const EditChain start = editor.chain;
    editor.locate(location);
    action();
    editor.ungroupSegments();
    editor.beforeJump = std::exchange(editor.chain, start);
}

void insert(Editor& editor, Value arguments) {
    const auto [expressions, rest] = splitAt(arguments, {"BEFORE", "AFTER", "FOR"});
    const auto put = isWord(car(rest), "BEFORE") ? putBefore : isWord(car(rest), "AFTER") ? putAfter : putInstead;
    const Value items = editor.itemsOf(expressions);
    at(editor, cdr(rest), [&] { put(editor, items); });
}

void replaceAt(Editor& editor, std::pair<Value, Value> parts) {
    const Value items = editor.itemsOf(cdr(parts.second));
    at(editor, parts.first, [&] { putInstead(editor, items); });
}

void extract(Editor& editor, Value location) {
    if (editor.chain.isTail()) editor.chain.descend(1);
    const EditChain outer = editor.chain;
    editor.locate(location, {.retries = true, .confined = true});
    const Value inner = editor.chain.subject();
    editor.chain = outer;
    becomeInstead(editor, list(inner));
    editor.ungroupSegments();
}

/// Puts the subject in place of each &: itself for the first, and copies for the others.
Value withSubject(Editor& editor, Value pattern, Value subject, bool& isUsed) {
    if (pattern == "&"_s) {
        if (!std::exchange(isUsed, true)) return subject;
        const bool isSegment =
            std::find(editor.segments.begin(), editor.segments.end(), subject) != editor.segments.end();
        return isSegment ? editor.segments.emplace_back(copyTree(subject)) : copyTree(subject);
    }
    if (!pattern.isCons()) return pattern;
    beforeDescending();
    const Value head = withSubject(editor, car(pattern), subject, isUsed);
    return cons(head, withSubject(editor, cdr(pattern), subject, isUsed));
}

void embed(Editor& editor, Value expressions) {
    Value subject = editor.chain.subject();
    if (editor.chain.isAtTop()) subject = cons(car(subject), cdr(subject));
    bool isUsed = false;
    const Value items = withSubject(editor, editor.itemsOf(expressions), subject, isUsed);
    becomeInstead(editor, isUsed ? items : list(append(items, list(subject))));
}

/// (MOVE location TO BEFORE|AFTER|:|N|number location)
void move(Editor& editor, Value arguments) {
    const auto [from, rest] = splitAt(arguments, {"TO"});
    const EditChain start = editor.chain;
    editor.locate(cddr(rest));
    EditChain target = std::exchange(editor.chain, start);
    editor.locate(from);
    const Value cell = editor.currentCell();
    const Value moved = car(cell);
    EditChain source = editor.chain;
    source.upToOwner();
    target.repair();
    if (moved.isCons() && target.passesThrough(moved)) Editor::refuse("that would put the expression inside itself");
    // Inserting may shift the elements of a list, so the old place is held by something that can be found again.
    const Value holder = list(NIL);
    editor.changes.replace(cell, list(holder));
    editor.chain = target;
    const Value how = cadr(rest);
    const bool copied = std::exchange(editor.copiesItems, false);
    const bool worked = editor.tryAll(list(list(isWord(how, "BEFORE")  ? "B"_s
                                                : isWord(how, "AFTER") ? "A"_s
                                                                       : how,
                                                moved)));
    editor.copiesItems = copied;
    if (!worked) Editor::refuse("it cannot be put there");
    editor.beforeJump = std::exchange(editor.chain, source);
    if (const Value held = memb(holder, source.current())) {
        editor.chain.enterElement(held);
        deleteCurrent(editor, NIL);
    }
    editor.chain = start;
    editor.ungroupSegments();
}

void exchange(Editor& editor, Value one, Value other) {
    const Value first = car(one);
    editor.changes.replace(one, list(car(other)));
    editor.changes.replace(other, list(first));
}

void swapLocations(Editor& editor, Value arguments) {
    const EditChain start = editor.chain;
    editor.locate(car(arguments));
    editor.currentCell();
    const EditChain first = std::exchange(editor.chain, start);
    editor.locate(cadr(arguments));
    const Value cell = editor.currentCell();
    const auto encloses = [](const EditChain& outer, const EditChain& inner) {
        return outer.subject().isCons() && inner.passesThrough(outer.subject());
    };
    if (encloses(first, editor.chain) || encloses(editor.chain, first)) Editor::refuse("one is inside the other");
    exchange(editor, first.cell(), cell);
    editor.chain = start;
}

std::size_t replaceWithin(Editor& editor, Value tree, Value pattern, Value replacement) {
    beforeDescending();
    std::size_t count = 0;
    for (const Value cell : tails(tree)) {
        if (!isTailPattern(pattern) && matches(pattern, car(cell))) {
            editor.changes.store(cell, replacementFor(pattern, replacement, car(cell)), cdr(cell));
            ++count;
        } else {
            count += replaceWithin(editor, car(cell), pattern, replacement);
        }
        const Value rest = cdr(cell);
        if (isTailPattern(pattern) ? matches(cdr(pattern), rest) : rest && !rest.isCons() && matches(pattern, rest)) {
            editor.changes.store(cell, car(cell), replacementFor(pattern, replacement, rest));
            return count + 1;
        }
    }
    return count;
}

void replaceAll(Editor& editor, Value arguments) {
    const Value pattern = inCaseOfText(car(arguments), editor.chain.top());
    if (!editor.chain.current().isCons() && matches(pattern, editor.chain.current())) {
        return putInstead(editor, list(replacementFor(pattern, cadr(arguments), editor.chain.current())));
    }
    if (replaceWithin(editor, editor.chain.current(), pattern, cadr(arguments)) == 0)
        Editor::refuse(describe(pattern) + " was not found");
}

void replaceFirst(Editor& editor, Value arguments) {
    const EditChain start = editor.chain;
    editor.find(car(arguments), {.mayStay = !start.current().isCons(), .stopsAtAtoms = true});
    const Value replacement = replacementFor(car(arguments), cadr(arguments), editor.chain.current());
    if (editor.chain.isTail()) {
        const Value before = cellBefore(editor.chain.owner(), editor.chain.current());
        editor.changes.store(before, car(before), replacement);
    } else {
        editor.changes.replace(editor.currentCell(), list(replacement));
    }
    editor.beforeJump = std::exchange(editor.chain, start);
}

Value asCharacterPatterns(Value arguments) {
    return list(intern(U"$" + printName(car(arguments)) + U"$"), intern(U"$" + printName(cadr(arguments)) + U"$"));
}

constexpr EditCommand changingRows[] = {
    {"N", "expression...", "Adds to the end of the current list.",
     [](Editor& editor, Value arguments) { attachItems(editor, editor.itemsOf(arguments)); }},
    {"B", "expression...", "Inserts before the current expression.",
     [](Editor& editor, Value arguments) { putBefore(editor, editor.itemsOf(arguments)); }},
    {"A", "expression...", "Inserts after the current expression.",
     [](Editor& editor, Value arguments) { putAfter(editor, editor.itemsOf(arguments)); }},
    {":", "expression...", "Replaces the current expression.",
     [](Editor& editor, Value arguments) { putInstead(editor, editor.itemsOf(arguments)); }},
    {"DELETE", nullptr, "Deletes the current expression.", deleteCurrent},
    {"DELETE", "location", "Deletes what is at a location, or a segment (from THRU to).",
     [](Editor& editor, Value location) { at(editor, location, [&] { deleteCurrent(editor, NIL); }); }},
    {"INSERT", "expression... BEFORE location", "Inserts BEFORE, AFTER or FOR what is at a location.", insert},
    {"REPLACE", "location WITH expression...", "Replaces what is at a location.",
     [](Editor& editor, Value arguments) {
         replaceAt(editor, splitAt(arguments, {"WITH", "BY"}));
     }},
    {"CHANGE", "location TO expression...", "The same.",
     [](Editor& editor, Value arguments) { replaceAt(editor, splitAt(arguments, {"TO"})); }},
    {"XTR", "location", "Replaces the current expression by a part of it.", extract},
    {"EXTRACT", "location FROM location", "XTR at a location.",
     [](Editor& editor, Value arguments) {
         const auto parts = splitAt(arguments, {"FROM"});
         at(editor, cdr(parts.second), [&] { extract(editor, parts.first); });
     }},
    {"MBD", "expression...", "Embeds the current expression where & stands, or else at the end.", embed},
    {"EMBED SURROUND", "location IN expression...", "MBD at a location.",
     [](Editor& editor, Value arguments) {
         const auto parts = splitAt(arguments, {"IN", "WITH"});
         at(editor, parts.first, [&] { embed(editor, cdr(parts.second)); });
     }},
    {"MOVE", "location TO AFTER location", "Moves an expression BEFORE, AFTER, for (:) or to the end of (N) another.",
     move},
    {"SW", "place place", "Exchanges two elements of the current list.",
     [](Editor& editor, Value arguments) {
         const Value first = editor.cellHolding(car(arguments));
         exchange(editor, first, editor.cellHolding(cadr(arguments)));
     }},
    {"SWAP", "location location", "Exchanges two expressions at any depth.", swapLocations},
    {"R", "pattern new", "Replaces every match in the current expression.", replaceAll},
    {"R1", "pattern new", "Replaces the next match.", replaceFirst},
    {"RC", "characters new", "Replaces characters in every name and string.",
     [](Editor& editor, Value arguments) { replaceAll(editor, asCharacterPatterns(arguments)); }},
    {"RC1", "characters new", "Replaces characters in the next name or string.",
     [](Editor& editor, Value arguments) { replaceFirst(editor, asCharacterPatterns(arguments)); }},
};

}  // namespace

std::span<const EditCommand> changingCommands() { return changingRows; }

}  // namespace reprise
