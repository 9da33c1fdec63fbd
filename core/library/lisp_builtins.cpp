// Reads the rows of resources/lisp.
#include "core/library/library.h"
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

/// entry: (names (LAMBDA | NLAMBDA | TRANSLATION) arguments help form...)
void defineLispBuiltin(const std::string& topic, Value entry) {
    const Value type = cadr(entry);
    const Value parameters = caddr(entry);
    const Value body = cdr(cdddr(entry));
    const bool isTranslation = type == "TRANSLATION"_s;
    std::string arguments = parameters.isCons() ? wordsOf(parameters) : "";
    if (const Value rest = parameters.isCons() ? cdr(lastCell(parameters)) : parameters) {
        arguments += (arguments.empty() ? "" : " ") + utf8Name(rest) + "...";
    }
    const std::string names = wordsOf(car(entry));
    const std::string help = toUtf8(printName(car(cdddr(entry))));
    const BuiltinKind kind = isTranslation         ? BuiltinKind::Translation
                             : type == "NLAMBDA"_s ? BuiltinKind::Quoting
                                                   : BuiltinKind::Function;
    Builtin& builtin =
        defineBuiltin(help.empty() ? "" : topic, {names.c_str(), arguments.c_str(), help.c_str(), {}, kind});
    if (!isTranslation) {
        builtin.lispBody = listStar(type, parameters, body);
        return;
    }
    auto* expander = make<Builtin>(builtin.name, BuiltinKind::Function);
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
    while (reader.hasMore()) {
        const Value entry = reader.read();
        if (entry.isCons()) {
            defineLispBuiltin(topic, entry);
        } else {
            topic = toUtf8(printName(entry));
        }
    }
}

}  // namespace reprise
