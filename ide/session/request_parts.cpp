#include "ide/session/request_parts.h"

#include "core/syntax/reader.h"

namespace reprise {

Value builtIn(Value name) { return name; }

Value readTyped(const std::string& text, LetterCase letterCase) {
    const ReadTable& table = readTableOf(T);
    StringStream& input = *openText(fromUtf8(text));
    ListBuilder expressions;
    for (Reader reader(input, table, letterCase == LetterCase::Raised); reader.hasMore();) {
        const Syntax next = table.syntaxOf(input.peek());
        const Value expression = reader.read();
        // Spare closers are dropped, as at the executive.
        if (next != Syntax::RightParen && next != Syntax::RightBracket) expressions.add(expression);
    }
    return expressions.list();
}

Value editorNumbers(std::span<const std::size_t> path) {
    ListBuilder numbers;
    for (const std::size_t index : path) numbers.add(Value::small(index + 1));
    return numbers.list();
}

}  // namespace reprise
