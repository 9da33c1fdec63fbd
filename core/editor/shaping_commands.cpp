// The commands that move parentheses, or rewrite the current expression in a way that depends on its meaning.
// Those without arguments are what the window's keys run.
#include "core/base/errors.h"
#include "core/base/native_stack.h"
#include "core/editor/editor.h"
#include "core/editor/scope.h"
#include "core/eval/calls.h"
#include "core/eval/translator.h"
#include "core/library/forms.h"
#include "core/memory/definitions.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

Value listCellAt(Editor& editor, Value place) {
    const Value cell = editor.cellHolding(place);
    if (!car(cell).isCons()) Editor::refuse(describe(car(cell)) + " is not a list");
    return cell;
}

void bothIn(Editor& editor, Value arguments) {
    const Value first = editor.cellHolding(car(arguments));
    const Value last = cdr(arguments) ? editor.cellHolding(cadr(arguments)) : first;
    if (last != first && !cellBefore(first, last)) Editor::refuse("the end comes before the start");
    editor.changes.group(first, last);
}

void rightIn(Editor& editor, Value arguments) {
    const Value cell = listCellAt(editor, car(arguments));
    editor.chain.enterElement(cell);
    editor.changes.closeAfter(cell, editor.cellHolding(cadr(arguments)));
    editor.chain.pop();
}

/// Makes the first element of a tail current, and returns its cell.
Value focus(Editor& editor) {
    const Value cell = editor.currentCell();
    if (editor.chain.isTail()) {
        editor.chain.upToOwner();
        editor.chain.enterElement(cell);
    }
    return cell;
}

void refocus(Editor& editor, Value cell) {
    editor.chain.upToOwner();
    editor.chain.enterElement(cell);
}

void become(Editor& editor, Value expression) {
    if (editor.chain.isAtTop()) return editor.runAll(list(list(":"_s, expression)));
    const Value cell = focus(editor);
    editor.changes.replace(cell, list(expression));
    refocus(editor, cell);
}

/// Makes the current list current, or else the list that the current atom is in; returns its cell.
Value focusList(Editor& editor) {
    if (editor.chain.subject() && !editor.chain.subject().isCons()) editor.chain.upToOwner();
    return focus(editor);
}

Value requireCell(Value cell, const char* lack) {
    if (!cell.isCons()) Editor::refuse(lack);
    return cell;
}

void slurpForward(Editor& editor, Value /*arguments*/) {
    const Value cell = focusList(editor);
    editor.changes.closeBeyond(cell, requireCell(cdr(cell), "nothing follows the list"));
    refocus(editor, cell);
}

void slurpBackward(Editor& editor, Value /*arguments*/) {
    const Value cell = focusList(editor);
    const Value before = requireCell(cellBefore(editor.chain.owner(), cell), "nothing comes before the list");
    editor.changes.store(before, cons(car(before), car(cell)), cdr(cell));
    refocus(editor, before);
}

void barfForward(Editor& editor, Value /*arguments*/) {
    const Value cell = focusList(editor);
    editor.changes.closeAfter(cell, requireCell(cellNumbered(car(cell), -2), "the list would be empty"));
}

void barfBackward(Editor& editor, Value /*arguments*/) {
    const Value cell = focusList(editor);
    editor.changes.replace(cell, list(caar(cell), requireCell(cdar(cell), "the list would be empty")));
    refocus(editor, cdr(cell));
}

void splice(Editor& editor, Value /*arguments*/) {
    const Value cell = focusList(editor);
    if (cdr(lastCell(requireCell(car(cell), "the list is empty")))) Editor::refuse("the list is dotted");
    editor.changes.ungroup(cell);
    refocus(editor, cell);
}

void promote(Editor& editor, Value /*arguments*/) {
    const Value inner = car(focus(editor));
    editor.chain.upToOwner();
    become(editor, inner);
}

void split(Editor& editor, Value /*arguments*/) {
    const Value start = focus(editor);
    const Value before = requireCell(cellBefore(editor.chain.owner(), start), "nothing comes before it in its list");
    editor.chain.upToOwner();
    const Value cell = focus(editor);
    editor.changes.store(before, car(before), NIL);
    editor.changes.insertAfter(cell, list(start));
    refocus(editor, cdr(cell));
}

void join(Editor& editor, Value /*arguments*/) {
    const Value cell = focusList(editor);
    const Value end = requireCell(lastCell(car(cell)), "the list is empty");
    if (cdr(end)) Editor::refuse("the list is dotted");
    editor.changes.store(end, car(end), requireCell(cadr(cell), "no list follows it"));
    editor.changes.store(cell, car(cell), cddr(cell));
}

enum class Swapping : std::uint8_t { Transpose, Drag };

/// Exchanges the current expression with a neighbour. Dragging goes with it; transposing stays in place.
void exchangeWith(Editor& editor, Heading heading, Swapping kind) {
    const Value cell = focus(editor);
    const Value other = heading == Heading::Forward
                            ? requireCell(cdr(cell), "nothing follows it")
                            : requireCell(cellBefore(editor.chain.owner(), cell), "nothing comes before it");
    const Value moved = car(cell);
    editor.changes.replace(cell, list(car(other)));
    editor.changes.replace(other, list(moved));
    refocus(editor, kind == Swapping::Drag ? other : cell);
}

void toggleComment(Editor& editor, Value /*arguments*/) {
    const Value expression = car(focus(editor));
    become(editor,
           isComment(expression) && cdr(expression) && !cddr(expression) ? cadr(expression) : list("*"_s, expression));
}

/// (COND (a b) (T c)) becomes (COND ((NOT a) c) (T b)).
void swapClauses(Editor& editor, Value /*arguments*/) {
    const Value form = editor.chain.subject();
    if (car(form) != "COND"_s || !cdr(cadr(form)))
        Editor::refuse("this is not a COND whose first clause has a test and forms");
    const Value rest = cddr(form);
    const Value otherwise = caar(rest) == T ? cdar(rest) : list(rest ? cons("COND"_s, rest) : NIL);
    become(editor, list("COND"_s, cons(negatedForm(car(cadr(form))), otherwise), cons(T, cdr(cadr(form)))));
}

Value pairUp(Value names, Value values) {
    ListBuilder pairs;
    for (const Value name : elements(names)) pairs.add(cons(name, car(std::exchange(values, cdr(values)))));
    return pairs.list();
}

void expandInPlace(Editor& editor, Value /*arguments*/) {
    const Value form = editor.chain.subject();
    const Value definition = isLambdaExpression(car(form)) ? car(form) : definitionOf(car(form));
    if (car(definition) == "LAMBDA"_s)
        return become(editor, substitute(pairUp(cadr(definition), cdr(form)), unsealed(prognOf(cddr(definition))),
                                         UnchangedParts::Copied));
    const auto translation = form.isCons() ? translate(form) : std::nullopt;
    if (!translation) Editor::refuse("this is not a call of a macro, a CLISP word or a function of yours");
    become(editor, unsealed(*translation));
}

Value withReplaced(Value tree, Value pairs) {
    for (const Value pair : elements(pairs)) {
        if (equal(car(pair), tree)) return cdr(pair);
    }
    if (!tree.isCons() || car(tree) == "QUOTE"_s) return tree;
    beforeDescending();
    ListBuilder result;
    for (const Value element : elements(tree)) result.add(withReplaced(element, pairs));
    return result.endWith(cdr(lastCell(tree)));
}

/// A variable keeps its name; any other argument gets one that the body does not use.
Value inventedParameters(Value actuals, Value body) {
    constexpr std::string_view letters = "XYZABCDEFGHIJKLMNOPQRSUVW";
    ListBuilder names;
    std::size_t next = 0;
    for (const Value actual : elements(actuals)) {
        Value name = isVariable(actual) && !memb(actual, names.list()) ? actual : NIL;
        for (; !name; ++next) {
            const Value fresh = intern(next < letters.size() ? std::string{letters[next]} : fmt::format("X{}", next));
            if (!occursIn(fresh, body) && !occursIn(fresh, actuals)) name = fresh;
        }
        names.add(name);
    }
    return names.list();
}

/// (MAKEFN (name actual...) parameters first last); with a name alone, the variables bound around here are passed.
void makeFunction(Editor& editor, Value arguments) {
    const Value range = cddr(arguments);
    if (car(range)) {
        const Value first = editor.cellHolding(car(range));
        bothIn(editor, list(car(range), cadr(range) ? cadr(range) : Value::small(-1)));
        editor.changes.replace(first, list(cons("PROGN"_s, car(first))));
        editor.chain.enterElement(first);
    }
    const Value body = car(range) ? cdr(editor.chain.subject()) : list(editor.chain.subject());
    const Value call = car(arguments).isCons() ? car(arguments) : cons(car(arguments), variablesToPass(editor.chain));
    if (!isVariable(car(call)) || definitionOf(car(call)))
        Editor::refuse(describe(car(call)) + " cannot name a new function");
    const Value parameters = cadr(arguments) ? cadr(arguments) : inventedParameters(cdr(call), body);
    become(editor, copyTree(call));
    ListBuilder forms;
    for (const Value form : elements(body)) forms.add(withReplaced(form, pairUp(cdr(call), parameters)));
    editor.defineFunction(car(call), listStar("LAMBDA"_s, parameters, forms.list()));
    if (car(range)) editor.chain.pop();
}

constexpr EditCommand shapingRows[] = {
    {"BI", "place place", "Puts parentheses around those elements.", bothIn},
    {"BO", "place", "Takes the parentheses off an element.",
     [](Editor& editor, Value arguments) { editor.changes.ungroup(listCellAt(editor, car(arguments))); }},
    {"LI", "place", "Puts parentheses around the elements from there on.",
     [](Editor& editor, Value arguments) { bothIn(editor, list(car(arguments), Value::small(-1))); }},
    {"LO", "place", "Takes the parentheses off an element, and drops what follows it.",
     [](Editor& editor, Value arguments) {
         const Value cell = listCellAt(editor, car(arguments));
         editor.changes.store(cell, caar(cell), cdar(cell));
     }},
    {"RI", "place place", "Moves an element's closing parenthesis in, to after its own element.", rightIn},
    {"RO", "place", "Moves an element's closing parenthesis out, to the end.",
     [](Editor& editor, Value arguments) {
         editor.changes.closeBeyond(listCellAt(editor, car(arguments)), lastCell(editor.currentList()));
     }},
    {"WRAP", nullptr, "Puts parentheses around the current expression.",
     [](Editor& editor, Value) { become(editor, list(car(focus(editor)))); }},
    {"SPLICE", nullptr, "Takes the parentheses off the current list.", splice},
    {"PROMOTE", nullptr, "Replaces the list around the current expression by it.", promote},
    {"SLURP", nullptr, "Takes the next expression into the current list.", slurpForward},
    {"BSLURP", nullptr, "Takes the expression before into the current list.", slurpBackward},
    {"BARF", nullptr, "Moves the last element out of the current list.", barfForward},
    {"BBARF", nullptr, "Moves the first element out of the current list.", barfBackward},
    {"SPLIT", nullptr, "Splits the list in two before the current expression.", split},
    {"JOIN", nullptr, "Joins the current list and the next.", join},
    {"TRANSPOSE", nullptr, "Exchanges the current expression and the next.",
     [](Editor& editor, Value) { exchangeWith(editor, Heading::Forward, Swapping::Transpose); }},
    {"DRAG", nullptr, "Moves the current expression on by one.",
     [](Editor& editor, Value) { exchangeWith(editor, Heading::Forward, Swapping::Drag); }},
    {"BDRAG", nullptr, "Moves the current expression back by one.",
     [](Editor& editor, Value) { exchangeWith(editor, Heading::Backward, Swapping::Drag); }},
    {"DUPLICATE", nullptr, "Inserts a copy after the current expression.",
     [](Editor& editor, Value) {
         const Value cell = focus(editor);
         editor.changes.insertAfter(cell, list(copyTree(car(cell))));
         refocus(editor, cdr(cell));
     }},
    {"COMMENT", nullptr, "Makes a comment of the current expression, or takes it out of one.", toggleComment},
    {"NEGATE", nullptr, "Makes the current test its opposite.",
     [](Editor& editor, Value) { become(editor, negatedForm(editor.chain.subject())); }},
    {"SWAPC", nullptr, "Exchanges the branches of a COND, negating its test.", swapClauses},
    {"GETD", nullptr, "Replaces a call by the macro's expansion or the function's body.", expandInPlace},
    {"MAKEFN", "(name argument...) parameters first last",
     "Makes a function of the current expression, or of those elements; (MAKEFN name) finds the arguments.",
     makeFunction},
};

}  // namespace

std::span<const EditCommand> shapingCommands() { return shapingRows; }

}  // namespace reprise
