#include "ide/session/draft.h"

#include <algorithm>

namespace reprise {
namespace {

bool continuesCharacter(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

void countInBytes(Outline& outline, std::string_view text) {
    std::vector<std::size_t> starts;
    for (std::size_t position = 0; position < text.size(); ++position) {
        if (!continuesCharacter(text[position])) starts.push_back(position);
    }
    const auto convert = [&](std::size_t& position) {
        position = position < starts.size() ? starts[position] : text.size();
    };
    const auto convertSpan = [&](TextSpan& span) {
        convert(span.begin);
        convert(span.end);
    };
    for (Outline::Node& node : outline.nodes) convertSpan(node.span);
    std::ranges::for_each(outline.lineComments, convertSpan);
    std::ranges::for_each(outline.strayClosers, convert);
}

}  // namespace

Draft::Draft(std::string text) : text_(std::move(text)), outline_(fromUtf8(text_)) {
    if (std::ranges::any_of(text_, continuesCharacter)) countInBytes(outline_, text_);
}

std::string Draft::headOf(std::size_t list) const {
    if (list == none || node(list).kind != Kind::List || node(list).children.empty()) return {};
    const std::size_t head = node(list).children.front();
    if (node(head).kind != Kind::Atom) return {};
    std::string name(textOf(head));
    for (char& letter : name) letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    return name;
}

bool Draft::isComment(std::size_t list) const {
    const std::vector<std::size_t>& elements = node(list).children;
    if (node(list).kind != Kind::List || elements.empty() || textOf(elements.front()) != "*") return false;
    // Text cannot tell which names are variables; those of a product have been bound shortly before it.
    constexpr std::size_t nearby = 2000;
    const std::size_t begin = node(list).span.begin;
    const std::string_view before = textOf(TextSpan{begin - std::min(begin, nearby), begin});
    const auto isBoundName = [&](std::string_view name) {
        for (std::size_t at = before.find(name, 1); at != std::string_view::npos; at = before.find(name, at + 1)) {
            const std::string_view after = before.substr(at + name.size(), 1);
            if ((before[at - 1] == '(' || before[at - 1] == ' ') && (after == " " || after == ")")) return true;
        }
        return false;
    };
    const auto isOperand = [&](std::size_t index) {
        if (node(index).kind != Kind::Atom) return node(index).kind == Kind::List;
        return isConstant(index) || isBoundName(textOf(index));
    };
    return elements.size() < 3 || !std::all_of(elements.begin() + 1, elements.end(), isOperand);
}

bool Draft::isConstant(std::size_t index) const {
    const std::string_view atom = textOf(index);
    const std::size_t start = std::min(atom.find_first_not_of("+-."), atom.size() - 1);
    const bool isNumber = isDigit(static_cast<char32_t>(atom[start])) &&
                          atom.find_first_not_of("0123456789+-.EQ") == std::string_view::npos;
    return isNumber || atom == "T" || atom == "NIL" || atom.front() == ':';
}

bool Draft::isWellFormed() const {
    return outline_.isComplete() && outline_.strayClosers.empty() && outline_.lineComments.empty() &&
           !isEscaped(text_.size());
}

std::size_t Draft::enclosing(std::size_t position, Kind kind) const {
    std::size_t found = none;
    for (const auto* level = &outline_.topLevel;;) {
        const auto inside = std::ranges::partition_point(
            *level, [&](std::size_t index) { return node(index).isClosed && node(index).span.end <= position; });
        if (inside == level->end() || node(*inside).span.begin >= position) return found;
        if (node(*inside).kind == kind) found = *inside;
        level = &node(*inside).children;
    }
}

const std::vector<std::size_t>& Draft::elementsAround(std::size_t position) const {
    const std::size_t list = enclosing(position, Kind::List);
    return list == none ? outline_.topLevel : node(list).children;
}

bool Draft::isEscaped(std::size_t position) const {
    std::size_t start = position;
    while (start > 0 && text_[start - 1] == '%') --start;
    return (position - start) % 2 == 1;
}

std::size_t Draft::columnOf(std::size_t position) const {
    std::size_t column = 0;
    for (; position > 0 && text_[position - 1] != '\n'; position = characterBefore(position)) ++column;
    return column;
}

std::size_t Draft::characterBefore(std::size_t position) const {
    while (position > 0 && continuesCharacter(text_[--position])) {
    }
    return position;
}

std::size_t Draft::characterAfter(std::size_t position) const {
    while (position < text_.size() && continuesCharacter(text_[++position])) {
    }
    return position;
}

std::string stringLiteral(std::string_view text) {
    std::string literal = "\"";
    for (const char character : text) {
        if (character == '"' || character == '%') literal += '%';
        literal += character;
    }
    return literal + '"';
}

}  // namespace reprise
