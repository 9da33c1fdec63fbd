#include "ide/session/draft_typing.h"

#include <algorithm>

#include "ide/session/paste_repair.h"

namespace reprise {
namespace {

using Kind = Draft::Kind;
constexpr std::size_t none = Draft::none;
constexpr std::string_view blanks = " \t\n";

TextEdit moveTo(std::size_t caret) { return {{caret, caret}, "", {caret, caret}, ""}; }
TextEdit refusal(TextSpan selection, std::string reason) {
    return {{selection.end, selection.end}, "", selection, std::move(reason)};
}

/// The caret ends up `back` bytes before the end of the new text.
TextEdit replacing(TextSpan span, std::string text, std::size_t back = 0) {
    const std::size_t caret = span.begin + text.size() - back;
    return {span, std::move(text), {caret, caret}, ""};
}

/// The last line of defence, for escapes and comment marks that an edit would set free.
TextEdit checked(const Draft& draft, TextSpan selection, TextEdit edit) {
    std::string text = draft.text();
    const Draft after(std::move(text.replace(edit.span.begin, edit.span.end - edit.span.begin, edit.replacement)));
    if (after.isWellFormed() || !draft.isWellFormed()) return edit;
    return refusal(selection, after.outline().lineComments.empty()
                                  ? "That would leave a parenthesis or a quotation mark without its partner."
                                  : "That would make the rest of the line a ; comment. Write %; for the character.");
}

char byteAt(const Draft& draft, std::size_t position) {
    return position < draft.text().size() ? draft.text()[position] : ' ';
}

bool isOneOf(char character, std::string_view characters) {
    return characters.find(character) != std::string_view::npos;
}

/// Whether the byte opens or closes a list or a string.
bool isDelimiter(const Draft& draft, std::size_t position) {
    const std::size_t index = draft.current({position, draft.characterAfter(position)});
    if (index == none || (draft.node(index).kind != Kind::List && draft.node(index).kind != Kind::String)) return false;
    const TextSpan span = draft.node(index).span;
    return span.begin == position || draft.characterBefore(span.end) == position;
}

/// Replaces a span, except for the delimiters in it whose partners lie outside it.
TextEdit replacingBalanced(const Draft& draft, TextSpan span, std::string text, std::size_t back = 0) {
    if (span.begin == span.end) return replacing(span, std::move(text), back);
    if (draft.isEscaped(span.begin)) --span.begin;
    if (draft.isEscaped(span.end)) span.end = draft.characterAfter(span.end);
    std::string closers;
    std::string openers;
    for (const Draft::Node& node : draft.outline().nodes) {
        const bool hasOpener = node.span.begin >= span.begin && node.span.begin < span.end;
        const bool hasCloser = node.span.end > span.begin && node.span.end <= span.end;
        if (hasOpener == hasCloser || (node.kind != Kind::List && node.kind != Kind::String)) continue;
        if (hasOpener) openers += node.kind == Kind::List ? '(' : '"';
        if (hasCloser) closers.insert(closers.begin(), node.kind == Kind::List ? ')' : '"');
    }
    const std::string kept = closers + (closers.empty() || openers.empty() ? "" : " ") + openers;
    return replacing(span, text + kept, back + kept.size());
}

/// An opener with its closer, set apart from its neighbours. A selected expression goes inside.
TextEdit pairAround(const Draft& draft, TextSpan selection, const std::string& opener, const std::string& closer) {
    const bool touchesBefore = selection.begin > 0 && !isOneOf(byteAt(draft, selection.begin - 1), " \t\n('`,@");
    const std::string before = touchesBefore ? " " : "";
    const std::string after = isOneOf(byteAt(draft, selection.end), " \t\n)") ? "" : " ";
    const std::string inside(draft.textOf(selection));
    const bool wraps = opener == "(" && draft.elementsAround(selection.begin) == draft.elementsAround(selection.end) &&
                       draft.enclosing(selection.end, Kind::String) == none;
    if (wraps) return replacing(selection, before + opener + inside + closer + after, inside.size() + 1 + after.size());
    return replacingBalanced(draft, selection, before + opener + closer + after, closer.size() + after.size());
}

/// Leaves the list, dropping the blanks before its closer.
TextEdit closeList(const Draft& draft, TextSpan selection) {
    const std::size_t list = draft.enclosing(selection.end, Kind::List);
    if (list == none) return refusal(selection, "There is no open list to close.");
    const Draft::Node& node = draft.node(list);
    const std::size_t contentEnd =
        node.children.empty() ? node.span.begin + 1 : draft.node(node.children.back()).span.end;
    if (contentEnd >= node.span.end - 1) return moveTo(node.span.end);
    return {{contentEnd, node.span.end - 1}, "", {contentEnd + 1, contentEnd + 1}, ""};
}

TextEdit typedEdit(const Draft& draft, TextSpan selection, char character) {
    // The second % of a new escape is selected, to be typed over by the character to escape.
    if (draft.isEscaped(selection.begin)) {
        return replacing({selection.begin, draft.characterAfter(selection.begin)}, {character});
    }
    if (character == '%') {
        TextEdit edit = replacingBalanced(draft, selection, "%%");
        --edit.selection.begin;
        return edit;
    }
    if (const std::size_t string = draft.enclosing(selection.begin, Kind::String); string != none) {
        const bool isAtEnd = selection.begin + 1 == draft.node(string).span.end;
        if (character == '"' && isAtEnd) return moveTo(selection.begin + 1);
        return replacingBalanced(draft, selection, character == '"' ? "%\"" : std::string{character});
    }
    if (character == '(' || character == '[') return pairAround(draft, selection, "(", ")");
    if (character == ')' || character == ']') return closeList(draft, selection);
    if (character == '"') return pairAround(draft, selection, "\"", "\"");
    const bool startsToken = selection.begin == 0 || isOneOf(byteAt(draft, selection.begin - 1), " \t\n()\"");
    if (character == ';' && startsToken && draft.headOf(draft.enclosing(selection.begin, Kind::List)) != "*") {
        return pairAround(draft, {selection.begin, selection.begin}, "(* ; \"", "\")");
    }
    return replacingBalanced(draft, selection, {character});
}

TextEdit erasedCharacter(const Draft& draft, std::size_t caret, bool backwards) {
    const TextSpan span =
        backwards ? TextSpan{draft.characterBefore(caret), caret} : TextSpan{caret, draft.characterAfter(caret)};
    if (span.begin == span.end) return moveTo(caret);
    if (!isDelimiter(draft, span.begin)) return replacingBalanced(draft, span, "");
    const Draft::Node& node = draft.node(draft.current(span));
    const bool isInside = caret > node.span.begin && caret < node.span.end;
    const bool isEmpty = node.kind == Kind::List ? node.children.empty() : node.span.end - node.span.begin == 2;
    // A pair goes as one, when it is empty. Until then the caret steps over.
    return isInside && isEmpty ? replacing(node.span, "") : moveTo(backwards ? span.begin : span.end);
}

TextSpan wordFrom(const Draft& draft, std::size_t caret, bool backwards) {
    const auto passes = [&](std::size_t position, bool isBlank) {
        if (backwards ? position == 0 : position == draft.text().size()) return false;
        const char next = draft.text()[backwards ? position - 1 : position];
        return isBlank ? isOneOf(next, blanks) : !isOneOf(next, " \t\n()\"");
    };
    std::size_t end = caret;
    for (const bool isBlank : {true, false}) {
        while (passes(end, isBlank)) backwards ? --end : ++end;
    }
    return {std::min(caret, end), std::max(caret, end)};
}

}  // namespace

TextEdit typed(const Draft& draft, TextSpan selection, std::string_view characters) {
    if (characters.size() != 1) return pasted(draft, selection, characters);
    return checked(draft, selection, typedEdit(draft, selection, characters.front()));
}

TextEdit pasted(const Draft& draft, TextSpan selection, std::string_view text) {
    if (draft.enclosing(selection.begin, Kind::String) != none) {
        const std::string literal = stringLiteral(text);
        return checked(draft, selection, replacingBalanced(draft, selection, literal.substr(1, literal.size() - 2)));
    }
    const RepairedPaste repaired = repairPaste(text);
    if (!repaired.text) return refusal(selection, repaired.remark);
    TextEdit edit = replacingBalanced(draft, selection, *repaired.text);
    edit.remark = repaired.remark;
    return checked(draft, selection, edit);
}

TextEdit erased(const Draft& draft, TextSpan selection, Side side, Extent extent) {
    const bool backwards = side == Side::Before;
    const TextSpan span = extent == Extent::RestOfAtom && selection.begin == selection.end
                              ? wordFrom(draft, selection.begin, backwards)
                              : selection;
    return checked(
        draft, selection,
        span.begin == span.end ? erasedCharacter(draft, span.begin, backwards) : replacingBalanced(draft, span, ""));
}

std::size_t indentationAt(const Draft& draft, std::size_t position, const ShapeTable& shapes) {
    const std::size_t list = draft.enclosing(position, Kind::List);
    if (list == none) return 0;
    const std::size_t column = draft.columnOf(draft.node(list).span.begin);
    const std::vector<std::size_t>& elements = draft.node(list).children;
    const auto precedes = [&](std::size_t count) {
        return elements.size() > count && draft.node(elements[count]).span.begin < position;
    };
    if (draft.headOf(list).empty() || !precedes(0)) return column + 1;
    // A clause that starts with a test has no operator to hang from.
    const Pattern& part = partOf(draft, list, shapes);
    if (part.part == Part::List && !part.elements.empty() && isEvaluated(part.elements.front().part)) return column + 1;
    const Shape* shape = hasParts(part) ? nullptr : shapeOfList(draft, list, shapes);
    if (shape != nullptr && shape->layout.kind != LayoutKind::Call) return column + 2;
    return precedes(1) ? draft.columnOf(draft.node(elements[1]).span.begin) : column + 2;
}

TextEdit brokenLine(const Draft& draft, TextSpan selection, const ShapeTable& shapes) {
    if (draft.enclosing(selection.begin, Kind::String) != none) return typed(draft, selection, "\n");
    TextSpan span = selection;
    while (span.begin > 0 && byteAt(draft, span.begin - 1) == ' ' && !draft.isEscaped(span.begin - 1)) --span.begin;
    while (span.end < draft.text().size() && byteAt(draft, span.end) == ' ') ++span.end;
    return checked(draft, selection,
                   replacingBalanced(draft, span, "\n" + std::string(indentationAt(draft, span.begin, shapes), ' ')));
}

TextEdit indented(const Draft& draft, std::size_t caret, const ShapeTable& shapes) {
    const std::size_t start = caret == 0 ? 0 : draft.text().rfind('\n', caret - 1) + 1;
    if (draft.enclosing(start, Kind::String) != none || draft.enclosing(start, Kind::Atom) != none)
        return moveTo(caret);
    const std::size_t end = std::min(draft.text().find_first_not_of(" \t", start), draft.text().size());
    TextEdit edit = replacing({start, end}, std::string(indentationAt(draft, start, shapes), ' '));
    edit.selection.begin = edit.selection.end += std::max(caret, end) - end;
    return edit;
}

}  // namespace reprise
