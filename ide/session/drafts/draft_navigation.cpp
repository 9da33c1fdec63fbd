#include "ide/session/drafts/draft_navigation.h"

#include <algorithm>
#include <span>

namespace reprise {
namespace {

std::string labelOf(const Draft& draft, std::size_t list, const Pattern& part, std::ptrdiff_t earlierOfItsKind) {
    if (part.part == Part::Parameters) return "arguments";
    if (part.part == Part::List && !part.repeats && part.binds()) return "variables";
    if (part.part == Part::List && !part.binds()) return "clause " + std::to_string(earlierOfItsKind + 1);
    const std::string head = draft.headOf(list);
    if (head.empty()) return "list";
    return draft.isComment(list) ? "comment" : std::string(draft.textOf(draft.node(list).children.front()));
}

}  // namespace

TextSpan nextExpression(const Draft& draft, TextSpan selection) {
    for (const std::size_t index : draft.elementsAround(selection.begin)) {
        if (draft.node(index).span.end > selection.end) return draft.node(index).span;
    }
    return selection;
}

TextSpan previousExpression(const Draft& draft, TextSpan selection) {
    TextSpan found = selection;
    for (const std::size_t index : draft.elementsAround(selection.begin)) {
        if (draft.node(index).span.begin < selection.begin) found = draft.node(index).span;
    }
    return found;
}

TextSpan enclosingExpression(const Draft& draft, TextSpan selection) {
    std::size_t index = draft.current(selection);
    if (index != Draft::none && draft.node(index).span == selection) index = draft.node(index).parent;
    return index == Draft::none ? selection : draft.node(index).span;
}

TextSpan innerExpression(const Draft& draft, TextSpan selection) {
    const std::size_t index = draft.current(selection);
    if (index == Draft::none) return selection;
    for (const std::size_t child : draft.node(index).children) {
        if (draft.node(child).kind != Draft::Kind::Prefix) return draft.node(child).span;
    }
    return draft.node(index).span;
}

std::string firstCommentIn(const Draft& draft) {
    const std::vector<TextSpan>& lines = draft.outline().lineComments;
    for (std::size_t index = 0; index < draft.outline().nodes.size(); ++index) {
        const Draft::Node& node = draft.node(index);
        if (!lines.empty() && lines.front().begin < node.span.begin) break;
        const bool isDocumentation =
            node.kind == Draft::Kind::String && node.parent == 0 && index != draft.node(0).children.back();
        if (!isDocumentation && !draft.isComment(index)) continue;
        const std::string_view text = draft.textOf(index);
        const std::size_t begin = text.find_first_not_of("(*; \"\n");
        if (begin != std::string_view::npos)
            return std::string(text.substr(begin, text.find_last_not_of(")]\" \n") + 1 - begin));
    }
    std::string words;
    for (std::size_t index = 0; index < lines.size(); ++index) {
        const std::string_view gap = index == 0 ? "" : draft.textOf({lines[index - 1].end + 1, lines[index].begin});
        if (gap.find_first_not_of(" \t") != std::string_view::npos) break;
        const std::string_view line = draft.textOf(lines[index]);
        words.append(index == 0 ? "" : " ").append(line.substr(std::min(line.find_first_not_of("; "), line.size())));
    }
    return words;
}

std::vector<Crumb> crumbsOf(const Draft& draft, TextSpan selection, const std::string& name, const ShapeTable& shapes) {
    std::vector<Crumb> crumbs{{name, {0, draft.text().size()}}};
    const Pattern* part = &plain(Part::Value);
    std::size_t index = Draft::none;
    bool hasEntries = false;
    for (const std::size_t position : draft.outline().pathTo(draft.current(selection))) {
        if (index == Draft::none) {
            index = draft.outline().topLevel[position];
            hasEntries = draft.headOf(index).ends_with("DEFINEQ") || draft.headOf(index) == inCapitals(name);
            crumbs.front().span = draft.node(index).span;
            continue;
        }
        const Match parts = partsOfElements(draft, index, *part, shapes);
        part = parts[position];
        index = draft.node(index).children[position];
        if (draft.node(index).kind != Draft::Kind::List) continue;
        const auto earlier = std::ranges::count(std::span(parts).first(position), part);
        const std::string label = labelOf(draft, index, *part, earlier);
        // The lists that only lead to a definition say no more than its name.
        const bool leadsToIt = crumbs.size() == 1 && hasEntries &&
                               (inCapitals(label) == inCapitals(name) || draft.headOf(index).ends_with("LAMBDA"));
        if (!leadsToIt) crumbs.push_back({label, draft.node(index).span});
    }
    return crumbs;
}

}  // namespace reprise
