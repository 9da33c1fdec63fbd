#include "ide/session/request_edits.h"

#include "ide/session/request_parts.h"

namespace reprise {
namespace request {
namespace {
using Attempts = std::vector<EditCommands>;

/// Makes commands from the expressions of a pattern and those of a replacement.
using Search = Value (*)(Value pattern, Value replacement);

Value fromTop(Value commands) { return cons("^"_s, commands); }

/// `how` is N to pass over the current expression, and T to try it first.
Value finding(Value pattern, Value how) { return cons("F"_s, append(pattern, list(how))); }

Value findBeyond(Value pattern, Value /*replacement*/) { return list(finding(pattern, "N"_s)); }
Value findFromTop(Value pattern, Value /*replacement*/) { return fromTop(list(finding(pattern, T))); }

Value replaceList(Value pattern, Value replacement) { return list(finding(pattern, T), cons(":"_s, replacement)); }
Value replaceListFromTop(Value pattern, Value replacement) { return fromTop(replaceList(pattern, replacement)); }

/// R1 can also replace a part of a name.
Value replaceAtom(Value pattern, Value replacement) { return list(cons("R1"_s, append(pattern, replacement))); }
Value replaceAtomFromTop(Value pattern, Value replacement) { return fromTop(replaceAtom(pattern, replacement)); }

Value replaceEach(Value pattern, Value replacement) { return fromTop(list(cons("R"_s, append(pattern, replacement)))); }

Attempts inEitherCase(std::initializer_list<Search> searches, const std::string& pattern,
                      const std::string& replacement) {
    Attempts attempts;
    for (const LetterCase letterCase : {LetterCase::Kept, LetterCase::Raised}) {
        for (const Search search : searches) {
            attempts.emplace_back([=](std::size_t) {
                return search(readTyped(pattern, letterCase), readTyped(replacement, letterCase));
            });
        }
    }
    return attempts;
}

Attempts attemptsOf(const FindNext& find) { return inEitherCase({findBeyond, findFromTop}, find.typedPattern, ""); }

Attempts attemptsOf(const ReplaceNext& replace) {
    const auto& [pattern, replacement] = replace;
    const bool isList = pattern.find('(') == pattern.find_first_not_of(" \t");
    return isList ? inEitherCase({replaceList, replaceListFromTop}, pattern, replacement)
                  : inEitherCase({replaceAtom, replaceAtomFromTop}, pattern, replacement);
}

Attempts attemptsOf(const ReplaceAll& replace) {
    return inEitherCase({replaceEach}, replace.typedPattern, replace.typedReplacement);
}

Attempts attemptsOf(const EditCommand& command) {
    return {[command](std::size_t) { return list(intern(command.name)); }};
}

Attempts attemptsOf(const MoveExpression& move) {
    return {[move](std::size_t levelsAbove) {
        const Value side = move.side == MoveExpression::Side::After ? "AFTER"_s : "BEFORE"_s;
        const Value place = editorNumbers(std::span(move.target).subspan(std::min(levelsAbove, move.target.size())));
        return list(listStar("MOVE"_s, "TO"_s, side, fromTop(place)));
    }};
}

}  // namespace
}  // namespace request

std::vector<EditCommands> attemptsAt(const EditRequest& request) {
    return std::visit([](const auto& one) { return request::attemptsOf(one); }, request);
}

}  // namespace reprise
