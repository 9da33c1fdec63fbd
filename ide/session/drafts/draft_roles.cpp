#include "ide/session/drafts/draft_roles.h"

namespace reprise {
namespace {

Role roleOfLeaf(const Draft& draft, std::size_t index, Part part, const ShapeTable& shapes) {
    const Draft::Kind kind = draft.node(index).kind;
    if (part == Part::Comment) return Role::Comment;
    if (kind == Draft::Kind::String) return Role::String;
    if (part == Part::Quoted || kind == Draft::Kind::Prefix || draft.isConstant(index)) return Role::Constant;
    if (part == Part::Bind) return Role::Binding;
    if (part != Part::Operator) return part == Part::Word ? Role::Keyword : Role::Plain;
    const Shape* shape = shapes.find(draft.textOf(index));
    return shape != nullptr && (shape->isSyntax || shape->layout.kind == LayoutKind::Body) ? Role::Keyword
                                                                                           : Role::Function;
}

}  // namespace

std::vector<Role> rolesOf(const Draft& draft, const ShapeTable& shapes, TextSpan wanted) {
    wanted.end = std::min(wanted.end, draft.text().size());
    std::vector<Role> roles(wanted.end - wanted.begin);
    const auto isWanted = [&](TextSpan span) { return span.begin < wanted.end && span.end > wanted.begin; };
    const auto paint = [&](TextSpan span, Role role) {
        if (isWanted(span))
            std::fill(roles.data() + (std::max(span.begin, wanted.begin) - wanted.begin),
                      roles.data() + (std::min(span.end, wanted.end) - wanted.begin), role);
    };
    std::vector<std::pair<std::size_t, const Pattern*>> waiting;
    for (const std::size_t form : draft.outline().topLevel) waiting.emplace_back(form, &plain(Part::Value));
    while (!waiting.empty()) {
        const auto [index, part] = waiting.back();
        waiting.pop_back();
        const Draft::Node& node = draft.node(index);
        if (!isWanted(node.span)) continue;
        if (node.kind != Draft::Kind::List && node.kind != Draft::Kind::Quotation) {
            paint(node.span, roleOfLeaf(draft, index, part->part, shapes));
            continue;
        }
        const Match inner = partsOfElements(draft, index, *part, shapes);
        for (std::size_t position = 0; position < inner.size(); ++position)
            waiting.emplace_back(node.children[position], inner[position]);
        if (node.kind == Draft::Kind::Quotation) continue;
        const bool isComment = part->part == Part::Comment || (isCode(*part) && draft.isComment(index));
        const Role bracket = isComment ? Role::Comment : Role::Bracket;
        paint({node.span.begin, node.span.begin + 1}, bracket);
        if (node.isClosed) paint({node.span.end - 1, node.span.end}, bracket);
    }
    for (const TextSpan comment : draft.outline().lineComments) paint(comment, Role::Comment);
    return roles;
}

}  // namespace reprise
