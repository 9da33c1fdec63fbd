#include "core/library/library.h"

#include "core/debug/advice.h"
#include "core/eval/compiler.h"
#include "core/eval/faults.h"
#include "core/eval/hooks.h"
#include "core/eval/simple_forms.h"
#include "core/eval/stack.h"
#include "core/limits.h"
#include "core/memory/barrier.h"
#include "core/memory/definitions.h"
#include "core/memory/heap.h"
#include "core/syntax/printer.h"
#include "core/syntax/reader.h"

namespace reprise {
namespace {

void forgetEverything() {
    for (const Value stream : elements(std::exchange(openFiles(), NIL))) as<Stream>(stream)->close();
    for (Symbol* symbol : allSymbols()) {
        const Value name = valueOf(*symbol);
        if (symbol->definition.isCons()) setDefinition(name, NIL);
        alertNameWatchers(name);
        symbol->value = isVariable(name) ? NOBIND : name;
        symbol->definition = symbol->properties = NIL;
        symbol->builtin = nullptr;
    }
    hooks() = {};
}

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

}  // namespace

void bootLisp() {
    heap().limitBytes = limits::defaultHeapBytes;
    heap().stress = false;
    initialiseStacks();
    forgetEverything();
    for (const auto define :
         {defineSpecialForms,       defineAdviceBuiltins,  defineFaultBuiltins,   defineArithmeticBuiltins,
          defineArrayBuiltins,      defineBitBuiltins,     defineClispBuiltins,   defineDateBuiltins,
          defineEditorBuiltins,     defineErrorBuiltins,   defineFileBuiltins,    defineFormBuiltins,
          defineFunctionBuiltins,   defineHashBuiltins,    defineInputBuiltins,   defineListBuiltins,
          defineListSearchBuiltins, defineLitatomBuiltins, defineClassicBuiltins, defineLoaderBuiltins,
          definePackageBuiltins,    defineMathBuiltins,    defineOutputBuiltins,  definePrintNameBuiltins,
          defineReadTableBuiltins,  defineStackBuiltins,   defineStringBuiltins,  defineStructureBuiltins,
          defineSystemBuiltins,     defineLispBuiltins,    markPureBuiltins}) {
        define();
    }
    beginEpoch();
}

}  // namespace reprise
