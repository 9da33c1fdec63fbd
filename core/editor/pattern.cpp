#include "core/editor/pattern.h"

#include "core/base/errors.h"
#include "core/base/limits.h"
#include "core/base/native_stack.h"
#include "core/eval/hooks.h"
#include "core/memory/letter_case.h"
#include "core/memory/lists.h"
#include "core/memory/strings.h"
#include "core/memory/trees.h"
#include "core/syntax/number_syntax.h"
#include "core/syntax/spelling.h"

namespace reprise {
namespace {

std::size_t matchesLeft = SIZE_MAX;

constexpr TextView wildcards = U"$\x1B";

std::optional<TextView> textOf(Value value) {
    if (value.isSymbol()) return nameOf(value);
    return is<String>(value) ? std::optional(as<String>(value)->view()) : std::nullopt;
}

bool hasWildcard(Value pattern) {
    const TextView text = textOf(pattern).value_or(U"");
    return text.size() > 1 && text.find_first_of(wildcards) != TextView::npos;
}

/// What each wildcard stands for. Each takes as little as it can, which never loses a match.
std::optional<std::vector<TextView>> captures(TextView pattern, TextView text) {
    std::vector<TextView> found;
    std::size_t literalEnd = pattern.find_first_of(wildcards);
    if (!text.starts_with(pattern.substr(0, literalEnd))) return std::nullopt;
    for (text.remove_prefix(literalEnd); literalEnd != TextView::npos;) {
        pattern.remove_prefix(literalEnd + 1);
        literalEnd = pattern.find_first_of(wildcards);
        const TextView literal = pattern.substr(0, literalEnd);
        const bool isLast = literalEnd == TextView::npos;
        const std::size_t at = !isLast                   ? text.find(literal)
                               : text.ends_with(literal) ? text.size() - literal.size()
                                                         : TextView::npos;
        if (at == TextView::npos) return std::nullopt;
        found.push_back(text.substr(0, at));
        text.remove_prefix(at + literal.size());
    }
    return found;
}

bool matchesCharacters(Value pattern, Value expression) {
    const TextView wanted = textOf(pattern).value_or(U"");
    const auto text = textOf(expression);
    if (!text || !hasWildcard(pattern)) return false;
    const bool asksForClose =
        wanted.size() > 2 && wanted.substr(wanted.size() - 2).find_first_not_of(wildcards) == TextView::npos;
    return asksForClose ? isCloseSpelling(wanted.substr(0, wanted.size() - 2), *text)
                        : captures(wanted, *text).has_value();
}

bool matchesElements(Value pattern, Value list) {
    for (CycleCheck check; pattern.isCons(); pattern = cdr(pattern), list = cdr(list)) {
        check.step(pattern);
        if (car(pattern) == "--"_s) {
            if (!cdr(pattern)) return true;
            for (const Value rest : tails(list)) {
                if (matchesElements(cdr(pattern), rest)) return true;
            }
            return matchesElements(cdr(pattern), cdr(lastCell(list)));
        }
        if (!list.isCons() || !matches(car(pattern), car(list))) return false;
    }
    return matches(pattern, list);
}

}  // namespace

MatchingBudget::MatchingBudget() : outer_(std::exchange(matchesLeft, limits::matchesInACommand)) {}
MatchingBudget::~MatchingBudget() { matchesLeft = outer_; }

Value inCaseOfText(Value pattern, Value text) {
    if (!pattern.isCons()) {
        if (caseVariantsOf(pattern).empty() || isVast(text)) return pattern;
        return inKnownCase(pattern, [&](Value name) { return occursIn(name, text); });
    }
    if (car(pattern) == "=="_s || isVast(pattern)) return pattern;
    beforeDescending();
    ListBuilder result;
    for (const Value element : elements(pattern)) result.add(inCaseOfText(element, text));
    const Value spelled = result.endWith(cdr(lastCell(pattern)));
    return equal(spelled, pattern) ? pattern : spelled;
}

bool matches(Value pattern, Value expression) {
    if (matchesLeft == 0) {
        fail(ErrorKind::Overflow, NIL,
             "The search gave up after {} comparisons. The expression is vast, or shares its parts many times over",
             limits::matchesInACommand);
    }
    --matchesLeft;
    if (pattern == expression || pattern == "&"_s) return true;
    if (!pattern.isCons()) return equal(pattern, expression) || matchesCharacters(pattern, expression);
    beforeDescending();
    if (car(pattern) == "=="_s) return cdr(pattern) == expression;
    if (car(pattern) == "*ANY*"_s) {
        for (const Value choice : elements(cdr(pattern))) {
            if (matches(choice, expression)) return true;
        }
        return false;
    }
    if (cadr(pattern) == ".."_s)
        return expression.isCons() && matches(car(pattern), car(expression)) &&
               containsMatch(cdr(expression), caddr(pattern));
    return (expression.isCons() || car(pattern) == "--"_s) && matchesElements(pattern, expression);
}

bool containsMatch(Value expression, Value pattern) {
    if (matches(pattern, expression)) return true;
    beforeDescending();
    for (const Value rest : tails(expression)) {
        if (isTailPattern(pattern) && matches(cdr(pattern), rest)) return true;
        if (containsMatch(car(rest), pattern) || (cdr(rest) && !cdr(rest).isCons() && matches(pattern, cdr(rest))))
            return true;
    }
    return false;
}

bool isTailPattern(Value pattern) { return car(pattern) == "..."_s; }

Value replacementFor(Value pattern, Value replacement, Value matched) {
    const TextView model = textOf(replacement).value_or(U"");
    const auto text = textOf(matched);
    if (!text || model.find_first_of(wildcards) == TextView::npos) return copyTree(replacement);
    const auto parts = hasWildcard(pattern) ? captures(textOf(pattern).value_or(U""), *text) : std::nullopt;
    if (!parts) return replacement;
    Text result;
    auto part = parts->begin();
    for (const char32_t character : model) {
        if (wildcards.find(character) == TextView::npos) {
            result += character;
        } else if (part != parts->end()) {
            result += *part++;
        }
    }
    return is<String>(matched) ? makeString(std::move(result)) : atomFromText(result);
}

}  // namespace reprise
