#include "ide/session/draft_navigation.h"

#include <algorithm>

namespace reprise {
namespace {

std::string labelOf(const Draft& draft, std::size_t list) {
    const std::vector<std::size_t>& siblings = draft.outline().siblingsOf(list);
    const auto position = static_cast<std::size_t>(std::ranges::lower_bound(siblings, list) - siblings.begin());
    const std::string owner = draft.headOf(draft.node(list).parent);
    if (owner == "COND") return "clause " + std::to_string(position);
    if (owner == "SELECTQ" && position > 1 && position + 1 < siblings.size())
        return "clause " + std::to_string(position - 1);
    if (position == 1 && (owner == "LAMBDA" || owner == "NLAMBDA")) return "arguments";
    if (position == 1 && (owner == "PROG" || owner == "LET" || owner == "LET*")) return "variables";
    const std::string head = draft.headOf(list);
    if (head.empty()) return "list";
    return head == "*" ? "comment" : std::string(draft.textOf(draft.node(list).children.front()));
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

std::vector<Crumb> crumbsOf(const Draft& draft, TextSpan selection, const std::string& name) {
    std::vector<Crumb> crumbs;
    for (std::size_t index = draft.current(selection); index != Draft::none; index = draft.node(index).parent) {
        const Draft::Node& node = draft.node(index);
        if (node.kind == Draft::Kind::List && node.parent != Draft::none)
            crumbs.push_back({labelOf(draft, index), node.span});
    }
    crumbs.push_back({name, {0, draft.text().size()}});
    std::ranges::reverse(crumbs);
    return crumbs;
}

}  // namespace reprise
