#include "masterscope/reports.h"

#include "core/base/errors.h"
#include "core/eval/calls.h"
#include "core/eval/translator.h"
#include "core/forms/builtin.h"
#include "core/library/forms.h"
#include "core/memory/lists.h"
#include "core/syntax/printer.h"
#include "masterscope/analyser.h"

namespace reprise {
namespace {

using enum Relation;

class Check {
public:
    explicit Check(Index& index) : index_(index), database_(index.database()) {}

    void function(Value name) {
        std::unordered_set<Value, ValueHash> reported;
        const std::vector<Reference> references = database_.referencesOf(name, ~Relations{0});
        for (const Reference& reference : references) {
            const std::string problem = problemWith(reference, references);
            if (problem.empty() || (reference.arguments < 0 && !reported.insert(reference.name).second)) continue;
            report(name, problem, placeOf(index_, name, reference));
        }
        const std::vector<Value> callers = database_.subjectsOf(name, relations::call);
        if (std::all_of(callers.begin(), callers.end(), [&](Value caller) { return caller == name; }))
            report(name, "is called by no other function", {name, {}, ""});
    }

    Masterscope::Answer answer;

private:
    void report(Value function, const std::string& problem, Masterscope::Place place) {
        answer.lines.push_back(fmt::format("{} {}.", describe(function), problem));
        place.code = problem;
        answer.places.push_back(std::move(place));
    }

    std::string problemWith(const Reference& reference, const std::vector<Reference>& others) {
        const Relations relation = anyOf(reference.relation);
        const Value name = reference.name;
        if ((relation & relations::call) != 0) return problemWithCall(reference);
        if ((relation & relations::freely & ~relations::set) != 0) {
            const bool getsValue =
                symbolOf(name).value != NOBIND || !database_.subjectsOf(name, anyOf(Bind, SetFreely)).empty();
            return getsValue ? "" : "uses " + describe(name) + ", which nobody binds or sets";
        }
        if (reference.relation != Bind || reference.macro) return "";
        const auto isUse = [&](const Reference& other) {
            return other.name == name && (anyOf(other.relation) & relations::locally & ~relations::set) != 0;
        };
        const bool isUsed =
            std::any_of(others.begin(), others.end(), isUse) || !database_.subjectsOf(name, relations::freely).empty();
        return isUsed ? "" : "binds " + describe(name) + ", which is never used";
    }

    std::string problemWithCall(const Reference& call) const {
        const Value source = index_.sourceOf(call.name);
        if (!source && !isKnownOperator(call.name)) return "calls " + describe(call.name) + ", which is not defined";
        const auto* builtin = source ? nullptr : as<Builtin>(definitionOf(call.name));
        const bool isSpread = builtin != nullptr ? builtin->evaluatesArguments() && !builtin->isNospread()
                                                 : isLambdaExpression(source) && !isVariable(cadr(source)) &&
                                                       !isExtendedArgumentList(cadr(source));
        if (!isSpread || call.arguments < 0) return "";
        const auto wanted = builtin != nullptr ? builtin->mostArguments() : static_cast<int>(length(cadr(source)));
        // Built-ins have many optional arguments, so only too many is suspect for them.
        if (call.arguments == wanted || (builtin != nullptr && call.arguments < wanted)) return "";
        return fmt::format("calls {} with {} {}, but it takes {}", describe(call.name), call.arguments,
                           call.arguments == 1 ? "argument" : "arguments", wanted);
    }

    Index& index_;
    Database& database_;
};

}  // namespace

Masterscope::Place placeOf(const Index& index, Value function, const Reference& reference) {
    const Value source = index.sourceOf(function);
    const std::vector<std::size_t> path = pathAtPosition(source, reference.position);
    std::span<const std::size_t> shown = path;
    while (!shown.empty() && (!elementAt(source, shown).isCons() || car(elementAt(source, shown)) == "QUOTE"_s))
        shown = shown.first(shown.size() - 1);
    const std::string through = reference.macro ? "   through the macro " + describe(reference.macro) : "";
    // A record or a field is used by a whole form; a variable stands for itself.
    const bool isForm = (anyOf(reference.relation) & (relations::record | relations::field)) != 0;
    return {function, isForm ? std::vector(shown.begin(), shown.end()) : path,
            describeForm(elementAt(source, shown)) + through};
}

Masterscope::Answer describeFunctions(Index& index, const std::vector<Value>& functions) {
    Database& database = index.database();
    Masterscope::Answer answer;
    for (const Value function : functions) {
        answer.lines.push_back(describe(cons(function, cadr(index.sourceOf(function)))) +
                               (index.sourceOf(function) ? "" : " is not known"));
        answer.places.push_back({function, {}, ""});
        const auto addLine = [&](std::string_view label, const std::vector<Value>& names) {
            std::string line = fmt::format("  {:<14}", label);
            for (const Value name : names) line += " " + describe(name);
            if (!names.empty()) answer.lines.push_back(line);
        };
        addLine("calls:", database.objectsOf(function, relations::listedCalls));
        addLine("called by:", database.subjectsOf(function, relations::call));
        addLine("binds:", database.objectsOf(function, anyOf(Bind)));
        addLine("uses freely:", database.objectsOf(function, relations::freely));
        addLine("sets freely:", database.objectsOf(function, anyOf(SetFreely)));
        addLine("uses fields:", database.objectsOf(function, relations::field));
        addLine("properties:", database.objectsOf(function, anyOf(UseProperty)));
        if (!database.objectsOf(function, anyOf(CallComputed)).empty())
            answer.lines.emplace_back("  It also calls what is computed as it runs.");
    }
    return answer;
}

Masterscope::Answer checkFunctions(Index& index, const std::vector<Value>& functions) {
    Check check(index);
    for (const Value function : functions) check.function(function);
    if (check.answer.lines.empty()) check.answer.lines.emplace_back("Nothing to report.");
    return std::move(check.answer);
}

}  // namespace reprise
