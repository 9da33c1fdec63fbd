// Reads the rows of resources/lisp.
#include <stdexcept>

#include "core/library/library.h"
#include "core/memory/trees.h"
#include "core/syntax/printer.h"
#include "core/syntax/reader.h"

namespace reprise {
namespace {

std::string wordsOf(Value names) {
    std::string words;
    for (const Value name : elements(names.isCons() ? names : list(names)))
        words += (words.empty() ? "" : " ") + toUtf8(printName(name));
    return words;
}

template <class Meaning, std::size_t Count>
Meaning lookUp(const std::pair<std::string_view, Meaning> (&table)[Count], Value word) {
    for (const auto& [name, meaning] : table) {
        if (isWord(word, name)) return meaning;
    }
    throw std::logic_error(wordsOf(word) + " means nothing in a row of resources/lisp");
}

/// All but the template and the further arguments, which are lists.
Facts factsFrom(Value type, Value written) {
    constexpr Facts buildsCode = withTrait(Trait::BuildsCode);
    constexpr std::pair<std::string_view, Facts> words[] = {{"LAMBDA", {}},
                                                            {"NLAMBDA", quoting},
                                                            {"TRANSLATION", translating | buildsCode},
                                                            {"DANGEROUS", dangerous},
                                                            {"TRANSLATED", translated},
                                                            {"BUILDSCODE", buildsCode},
                                                            {"FILENOTATION", fileNotation},
                                                            {"MAPPING", withTrait(Trait::Mapping)},
                                                            {"BLOCK", withTrait(Trait::Block)}};
    constexpr std::pair<std::string_view, LayoutKind> layouts[] = {{"BODY", LayoutKind::Body},
                                                                   {"PROG", LayoutKind::Prog}};
    Facts facts = lookUp(words, type);
    for (const Value fact : elements(written)) {
        if (car(fact) == "LAYOUT"_s) {
            const auto breaksFrom = caddr(fact) ? static_cast<std::size_t>(caddr(fact).asSmall()) : SIZE_MAX;
            facts = facts | laidOut(lookUp(layouts, cadr(fact)), breaksFrom);
            if (const Value header = car(cdddr(fact))) facts.layout.header = static_cast<std::size_t>(header.asSmall());
        } else if (car(fact) != "PARTS"_s && car(fact) != "FURTHER"_s) {
            facts = facts | lookUp(words, fact);
        }
    }
    return facts;
}

/// entry: (names (LAMBDA | NLAMBDA | TRANSLATION) arguments help [(FACTS fact...)] form...)
void defineLispBuiltin(const std::string& topic, Value entry) {
    const Value type = cadr(entry);
    const Value parameters = caddr(entry);
    const Value afterHelp = cdr(cdddr(entry));
    const Value facts = caar(afterHelp) == "FACTS"_s ? cdar(afterHelp) : NIL;
    const Value body = facts ? cdr(afterHelp) : afterHelp;
    std::string arguments = parameters.isCons() ? wordsOf(parameters) : "";
    if (const Value rest = parameters.isCons() ? cdr(lastCell(parameters)) : parameters) {
        arguments += (arguments.empty() ? "" : " ") + utf8Name(rest) + "...";
    }
    const std::string names = wordsOf(car(entry));
    const std::string help = toUtf8(printName(car(cdddr(entry))));
    Builtin& builtin = defineBuiltin(help.empty() ? "" : topic,
                                     {names.c_str(), arguments.c_str(), help.c_str(), {}, factsFrom(type, facts)});
    builtin.parts = cdr(assoc("PARTS"_s, facts));
    if (const Value more = cdr(assoc("FURTHER"_s, facts))) builtin.declareFurther(wordsOf(more));
    if (builtin.kind != BuiltinKind::Translation) {
        builtin.lispBody = listStar(type, parameters, body);
        return;
    }
    auto* expander = make<Builtin>(builtin.name, withTrait(Trait::BuildsCode));
    const Value form = "WHOLEFORM"_s;
    expander->lispBody =
        list("LAMBDA"_s, list(form), listStar("DESTRUCTURING-BIND"_s, parameters, list("CDR"_s, form), body));
    builtin.lispBody = expander;
}

}  // namespace

/// A string on its own starts a topic.
void defineLispBuiltins() {
    Reader reader(*openText(fromUtf8(lispLibrarySource())), standardTable(Dialect::TypeIn));
    std::string topic;
    Value hidden;
    while (reader.hasMore()) {
        const Value entry = reader.read();
        if (car(entry) == "PRIVATE"_s) {
            for (const Value name : elements(cdr(entry))) hidden = cons(cons(name, privateTwin(name)), hidden);
        } else if (entry.isCons()) {
            defineLispBuiltin(topic, substitute(hidden, entry));
        } else {
            topic = toUtf8(printName(entry));
        }
    }
}

}  // namespace reprise
