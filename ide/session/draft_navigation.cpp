#include "ide/session/draft_navigation.h"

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

std::vector<Crumb> crumbsOf(const Draft& draft, TextSpan selection, const std::string& name, const ShapeTable& shapes) {
    std::vector<Crumb> crumbs{{name, {0, draft.text().size()}}};
    const Pattern* part = &plain(Part::Value);
    std::size_t index = Draft::none;
    for (const std::size_t position : draft.outline().pathTo(draft.current(selection))) {
        if (index == Draft::none) {
            index = draft.outline().topLevel[position];
            continue;
        }
        const Match parts = partsOfElements(draft, index, *part, shapes);
        part = parts[position];
        index = draft.node(index).children[position];
        if (draft.node(index).kind != Draft::Kind::List) continue;
        const auto earlier = std::ranges::count(std::span(parts).first(position), part);
        crumbs.push_back({labelOf(draft, index, *part, earlier), draft.node(index).span});
    }
    return crumbs;
}

}  // namespace reprise
