#include "ide/session/draft_roles.h"

#include <algorithm>

namespace reprise {
namespace {

/// What an expression is to the list that it is in.
enum class Position : std::uint8_t { Form, Operator, Phrase, Clause, KeyedClause, Variables, Variable, Data, Comment };

bool isConstant(std::string_view atom) {
    const std::size_t start = std::min(atom.find_first_not_of("+-."), atom.size() - 1);
    const bool isNumber = isDigit(static_cast<char32_t>(atom[start])) &&
                          atom.find_first_not_of("0123456789+-.EQ") == std::string_view::npos;
    return isNumber || atom == "T" || atom == "NIL" || atom.front() == ':';
}

class Painter {
public:
    Painter(const Draft& draft, const std::unordered_set<std::string>& keywords)
        : draft_(draft),
          keywords_(keywords),
          places_(draft.outline().nodes.size(), Position::Form),
          roles_(draft.text().size()) {}

    /// A list comes before its elements, so one pass in order needs no recursion.
    std::vector<Role> paintAll() {
        for (std::size_t index = 0; index < places_.size(); ++index) {
            const Draft::Node& node = draft_.node(index);
            if (node.kind == Draft::Kind::List) {
                placeElements(index);
                const Role role = places_[index] == Position::Comment ? Role::Comment : Role::Bracket;
                roles_[node.span.begin] = role;
                if (node.isClosed) roles_[node.span.end - 1] = role;
            } else if (node.kind == Draft::Kind::Quotation) {
                const bool quotes = draft_.textOf(index).front() == '\'' || draft_.textOf(index).front() == '`';
                for (const std::size_t child : node.children) {
                    places_[child] = places_[index] == Position::Comment ? Position::Comment
                                     : quotes                         ? Position::Data
                                                                      : Position::Form;
                }
            } else {
                paint(node.span, roleOfLeaf(index));
            }
        }
        for (const TextSpan comment : draft_.outline().lineComments) paint(comment, Role::Comment);
        return std::move(roles_);
    }

private:
    void paint(TextSpan span, Role role) { std::fill(roles_.data() + span.begin, roles_.data() + span.end, role); }

    bool isKeyword(std::string_view atom) const { return keywords_.contains(toUtf8(upperCase(fromUtf8(atom)))); }

    Role roleOfLeaf(std::size_t index) const {
        const Position place = places_[index];
        const std::string_view text = draft_.textOf(index);
        if (place == Position::Comment) return Role::Comment;
        if (draft_.node(index).kind == Draft::Kind::String) return Role::String;
        if (place == Position::Data || draft_.node(index).kind == Draft::Kind::Prefix || isConstant(text))
            return Role::Constant;
        if (place == Position::Variable || place == Position::Variables) return Role::Binding;
        if (place == Position::Operator) return isKeyword(text) ? Role::Keyword : Role::Function;
        return place == Position::Phrase && isKeyword(text) ? Role::Keyword : Role::Plain;
    }

    void placeElements(std::size_t list) {
        const std::string head = draft_.headOf(list);
        if (head == "*" && places_[list] != Position::Data) places_[list] = Position::Comment;
        const std::vector<std::size_t>& elements = draft_.node(list).children;
        for (std::size_t position = 0; position < elements.size(); ++position) {
            places_[elements[position]] = placeIn(places_[list], head, position, position + 1 == elements.size());
        }
    }

    static Position placeIn(Position list, const std::string& head, std::size_t position, bool isLast) {
        switch (list) {
            case Position::Data:
            case Position::Comment: return list;
            case Position::Variables: return Position::Variable;
            case Position::Variable: return position == 0 ? Position::Variable : Position::Form;
            case Position::Clause: return Position::Form;
            case Position::KeyedClause: return position == 0 ? Position::Data : Position::Form;
            default: break;
        }
        if (position == 0) return Position::Operator;
        if (head == "QUOTE") return Position::Data;
        if (head == "COND") return Position::Clause;
        if (head == "SELECTQ" && position > 1 && !isLast) return Position::KeyedClause;
        for (const std::string_view binder : {"LAMBDA", "NLAMBDA", "PROG", "PROG*", "LET", "LET*"}) {
            if (head == binder) return position == 1 ? Position::Variables : Position::Form;
        }
        for (const std::string_view word :
             {"IF", "FOR", "BIND", "WHILE", "UNTIL", "IN", "TO", "DO", "FETCH", "REPLACE", "CREATE"}) {
            if (head == word) return Position::Phrase;
        }
        return Position::Form;
    }

    const Draft& draft_;
    const std::unordered_set<std::string>& keywords_;
    std::vector<Position> places_;
    std::vector<Role> roles_;
};

}  // namespace

std::vector<Role> rolesOf(const Draft& draft, const std::unordered_set<std::string>& keywords) {
    return Painter(draft, keywords).paintAll();
}

}  // namespace reprise
