#include "core/forms/assignments.h"

#include "core/memory/lists.h"
#include "core/syntax/number_syntax.h"

namespace reprise {

Value splitAssignments(Value list) {
    ListBuilder result;
    for (Value rest = list; rest.isCons(); rest = cdr(rest)) {
        const Value element = car(rest);
        const TextView name = element.isSymbol() ? nameOf(element) : U"";
        const std::size_t arrow = name.find(U'_');
        // A name like MY_LIST that stands before or after an arrow is a name.
        const bool isWholeName = cadr(rest) == "_"_s || car(result.lastCell()) == "_"_s;
        if (arrow == TextView::npos || name.size() == 1 || isWholeName) {
            result.add(element);
            continue;
        }
        if (arrow > 0) result.add(intern(name.substr(0, arrow)));
        result.add("_"_s);
        const TextView value = name.substr(arrow + 1);
        if (value == U"'") {
            rest = cdr(rest);
            result.add(quoted(car(rest)));
        } else if (!value.empty()) {
            result.add(value.front() == U'\'' ? quoted(atomFromText(value.substr(1))) : atomFromText(value));
        }
    }
    return result.list();
}

}  // namespace reprise
