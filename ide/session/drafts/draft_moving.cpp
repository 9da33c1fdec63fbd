#include "ide/session/drafts/draft_moving.h"

#include <algorithm>
#include <utility>
#include "ide/session/drafts/draft_parts.h"

namespace reprise {
namespace {

/// An expression with the comments above it, and apart from that the one at the end of its line.
struct Block {
    Block(const Draft& draft, std::size_t node) : node(node), span(extentOf(draft, node)) {
        span.begin = draft.text().find_first_not_of(" \t", span.begin);
        const std::size_t end = draft.node(node).span.end;
        trailing = {end, std::exchange(span.end, end)};
        const std::size_t afterClosers = std::min(draft.text().find_first_not_of(")]", end), draft.text().size());
        if (trailing.begin == trailing.end) trailing = {afterClosers, afterClosers};
    }

    std::string textAt(const Draft& draft, std::size_t column) const {
        std::string text;
        for (std::size_t line = span.begin; line < draft.node(node).span.begin;
             line = draft.text().find_first_not_of(" \t", draft.lineEnd(line) + 1))
            text.append(draft.textOf({line, draft.lineEnd(line)})).append("\n").append(column, ' ');
        return text + movedToColumn(draft, node, column);
    }

    bool hasTrailing() const { return trailing.begin < trailing.end; }
    bool endsLine(const Draft& draft) const { return trailing.end == draft.lineEnd(trailing.end); }

    std::size_t node;
    TextSpan span;
    TextSpan trailing;
};

TextEdit commentedIn(const Draft& draft, TextSpan selection, TextSpan comment) {
    const auto startsLine = [&](TextSpan one) {
        return draft.text().find_first_not_of(" \t", draft.lineStart(one.begin)) == one.begin;
    };
    std::vector<TextSpan> lines{comment};
    const auto uncommented = [&] {
        std::string text;
        std::size_t done = lines.front().begin;
        for (const TextSpan line : lines) {
            text += draft.textOf({done, line.begin});
            done = line.begin + (draft.textOf(line).starts_with("; ") ? 2 : 1);
        }
        return text.append(draft.textOf({done, lines.back().end}));
    };
    // The fewest lines from here on, and then from further up, that are whole expressions.
    for (std::optional<TextSpan> first = comment; first;) {
        lines = {*first};
        for (std::optional<TextSpan> next; !Draft(uncommented(), draft.notation()).isWellFormed();
             lines.push_back(*next)) {
            next = draft.commentAt(draft.lineEnd(std::min(lines.back().end + 1, draft.text().size())));
            if (!next || *next == lines.back() || !startsLine(*next)) break;
        }
        const std::string text = uncommented();
        const bool isInner = draft.textOf(*first).starts_with(";  ");
        if (lines.back().end >= comment.end && !isInner && Draft(text, draft.notation()).isWellFormed())
            return {{first->begin, lines.back().end}, text, {first->begin, first->begin}, ""};
        first = startsLine(*first) && draft.lineStart(first->begin) > 0
                    ? draft.commentAt(draft.lineStart(first->begin) - 1)
                    : std::nullopt;
    }
    return {{}, "", selection, "That comment is not whole expressions."};
}

}  // namespace

std::string movedToColumn(const Draft& draft, std::size_t node, std::size_t column) {
    const TextSpan span = draft.node(node).span;
    const std::size_t old = draft.columnOf(span.begin);
    std::string text;
    for (std::size_t at = span.begin; at < span.end; ++at) {
        text += draft.text()[at];
        if (text.back() != '\n' || draft.enclosing(at, Draft::Kind::String) != Draft::none) continue;
        const std::size_t next = draft.text().find_first_not_of(" \t", at + 1);
        text.append(std::max(draft.columnOf(next) + column, old) - old, ' ');
        at = next - 1;
    }
    return text;
}

std::optional<std::string> withSwapped(const Draft& draft, std::size_t first, std::size_t second) {
    const Block one(draft, first);
    const Block other(draft, second);
    if ((one.hasTrailing() && !other.endsLine(draft)) || (other.hasTrailing() && !one.endsLine(draft)))
        return std::nullopt;
    std::string text(draft.textOf({0, one.span.begin}));
    text += other.textAt(draft, draft.columnOf(one.span.begin));
    text.append(draft.textOf(other.trailing)).append(draft.textOf({one.trailing.end, other.span.begin}));
    text += one.textAt(draft, fromUtf8(text.substr(text.rfind('\n') + 1)).size());
    text.append(draft.textOf({other.span.end, other.trailing.begin})).append(draft.textOf(one.trailing));
    return text.append(draft.text(), other.trailing.end);
}

std::string withDuplicate(const Draft& draft, std::size_t node) {
    const TextSpan span = draft.node(node).span;
    const bool isOnOwnLines = draft.textOf(span).find('\n') != std::string_view::npos ||
                              draft.text().find_first_not_of(" \t", draft.lineStart(span.begin)) == span.begin;
    const std::string gap = !isOnOwnLines ? " "
                                          : (draft.node(node).parent == Draft::none ? "\n\n" : "\n") +
                                                std::string(draft.columnOf(span.begin), ' ');
    const std::size_t end = isOnOwnLines ? extentOf(draft, node).end : span.end;
    return std::string(draft.text()).insert(end, gap + std::string(draft.textOf(span)));
}

TextEdit commentedOutOrIn(const Draft& draft, TextSpan selection, const ShapeTable& shapes) {
    for (const std::size_t position : {selection.begin, selection.begin + 1}) {
        if (const auto comment = draft.commentAt(position); comment && draft.text()[comment->begin] == ';')
            return commentedIn(draft, selection, *comment);
    }
    const std::size_t node = draft.current(selection);
    if (node == Draft::none || draft.textOf(node).ends_with(']'))
        return {{}, "", selection, "There is no expression with a closer of its own at the caret."};
    TextSpan span = draft.node(node).span;
    const std::size_t column = draft.columnOf(span.begin);
    std::string text = "; ";
    for (std::size_t at = span.begin; at < span.end; ++at) {
        text += draft.text()[at];
        if (draft.text()[at] != '\n') continue;
        const std::size_t indentation = std::min(draft.text().find_first_not_of(' ', at + 1) - at - 1, column);
        text.append(indentation, ' ').append("; ");
        at += indentation;
    }
    if (const std::size_t next = draft.text().find_first_not_of(" \t", span.end);
        next < draft.lineEnd(span.end) && draft.text()[next] != ';') {
        text += "\n" + std::string(indentationAt(draft, span.end, shapes), ' ');
        span.end = next;
    }
    if (!draft.isWellFormedWith(span, text))
        return {{}, "", selection, "That would leave a parenthesis without its partner."};
    return {span, text, {span.begin, span.begin}, ""};
}

}  // namespace reprise
