#include "ide/session/draft_roles.h"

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
    return shape != nullptr && shape->isSyntax ? Role::Keyword : Role::Function;
}

}  // namespace

std::vector<Role> rolesOf(const Draft& draft, const ShapeTable& shapes) {
    std::vector<Role> roles(draft.text().size());
    const auto paint = [&](TextSpan span, Role role) {
        std::fill(roles.data() + span.begin, roles.data() + span.end, role);
    };
    // A list comes before its elements, so one pass in order needs no recursion.
    Match parts(draft.outline().nodes.size(), &plain(Part::Value));
    for (std::size_t index = 0; index < parts.size(); ++index) {
        const Draft::Node& node = draft.node(index);
        if (node.kind != Draft::Kind::List && node.kind != Draft::Kind::Quotation) {
            paint(node.span, roleOfLeaf(draft, index, parts[index]->part, shapes));
            continue;
        }
        const Match inner = partsOfElements(draft, index, *parts[index], shapes);
        for (std::size_t position = 0; position < inner.size(); ++position)
            parts[node.children[position]] = inner[position];
        if (node.kind == Draft::Kind::Quotation) continue;
        const bool isComment = parts[index]->part == Part::Comment || (isCode(*parts[index]) && draft.isComment(index));
        roles[node.span.begin] = isComment ? Role::Comment : Role::Bracket;
        if (node.isClosed) roles[node.span.end - 1] = roles[node.span.begin];
    }
    for (const TextSpan comment : draft.outline().lineComments) paint(comment, Role::Comment);
    return roles;
}

}  // namespace reprise
