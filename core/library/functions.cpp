// Defining, inspecting and applying functions.
#include "core/library/functions.h"

#include "core/clisp/phrases.h"
#include "core/eval/calls.h"
#include "core/eval/code_cache.h"
#include "core/eval/disassembler.h"
#include "core/eval/environment.h"
#include "core/eval/instruction.h"
#include "core/eval/machine.h"
#include "core/eval/simple_forms.h"
#include "core/eval/translator.h"
#include "core/forms/pretty_printer.h"
#include "core/forms/products.h"
#include "core/library/arguments.h"
#include "core/memory/definitions.h"
#include "core/memory/properties.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

Value saveDefinition(Value name, Value type, Value given) {
    if (type && type != "FNS"_s && type != "VARS"_s) failExpected(type, "FNS or VARS, the types that can be saved");
    requireVariable(name);
    const bool isVariableMeant = type == "VARS"_s;
    const Value saved = given ? given : isVariableMeant ? topValue(name) : definitionOf(name);
    if (saved == (isVariableMeant ? NOBIND : NIL))
        failExpected(name, isVariableMeant ? "a variable with a value" : "a defined function");
    const Value property = isVariableMeant ? "VALUE"_s : saved.isCons() ? "EXPR"_s : "CODE"_s;
    putProperty(name, property, saved);
    return property;
}

/// DFNFLG says what becomes of the two definitions: NIL saves the old, T drops it, and PROP only saves the new.
void defineFunction(Value name, Value definition) {
    const Value flag = symbolOf("DFNFLG"_s).value;
    if (flag == "PROP"_s || flag == "ALLPROP"_s) return putProperty(name, "EXPR"_s, definition);
    if (flag && flag != T) failExpected(flag, "NIL, T, PROP or ALLPROP, as DFNFLG must be");
    const Value old = definitionOf(name);
    if (old && !flag && !equal(old, definition)) {
        saveDefinition(name, NIL, NIL);
        announce(describe(name) +
                 (old.isCons() ? " is redefined." : " was a built-in, and is redefined. UNDO brings it back."));
    }
    setDefinition(name, definition);
    noteOriginOfStars(name);
}

Value define(Value entries) {
    ListBuilder names;
    for (const Value entry : elements(withoutComments(entries))) {
        defineFunction(car(entry), definitionInEntry(entry));
        names.add(car(entry));
    }
    return names.list();
}

Value putDefinition(Value name, Value definition) {
    if (definition && !definition.isCons() && !is<Builtin>(definition)) failExpected(definition, "a definition");
    setDefinition(requireVariable(name), definition);
    return definition;
}

Value moveDefinition(Value from, Value to, Value copies) {
    const Value definition = definitionOf(requireSymbol(from));
    putDefinition(to, copies ? copyTree(definition) : definition);
    copyOriginOfStars(from, to);
    return to;
}

Value definitionNamedBy(Value function) { return function.isSymbol() ? definitionOf(function) : function; }

/// 0 to 3, as ARGTYPE gives it; or NIL.
Value argumentType(Value function) {
    const Value definition = definitionNamedBy(function);
    if (const auto* builtin = as<Builtin>(definition)) {
        const bool isSyntax = builtin->kind == BuiltinKind::Special || builtin->kind == BuiltinKind::Translation;
        return Value::small((builtin->evaluatesArguments() ? 0 : 1) + (builtin->isNospread() || isSyntax ? 2 : 0));
    }
    if (!isLambdaExpression(definition)) return NIL;
    return Value::small((car(definition) == "NLAMBDA"_s ? 1 : 0) + (isVariable(cadr(definition)) ? 2 : 0));
}

Value functionType(Value function) {
    if (car(definitionNamedBy(function)) == "FUNARG"_s) return "FUNARG"_s;
    const Value type = argumentType(function);
    if (!type) return NIL;
    return intern(fmt::format("{}{}EXPR{}", is<Builtin>(definitionNamedBy(function)) ? "C" : "",
                              type.asSmall() % 2 == 1 ? "F" : "", type.asSmall() >= 2 ? "*" : ""));
}

Value argumentList(Value function) {
    const Value definition = definitionNamedBy(function);
    if (const auto* builtin = as<Builtin>(definition)) return builtin->argumentList();
    if (isLambdaExpression(definition)) return cadr(definition);
    const Value saved = getProperty(function, "EXPR"_s);
    if (!isLambdaExpression(saved)) failExpected(function, "a function");
    return cadr(saved);
}

Value argumentCount(Value function) {
    const Value type = argumentType(function);
    return !type ? NIL : Value::small(type.asSmall() >= 2 ? 1 : length(argumentList(function)));
}

Value evaluateWith(Value form, Value pairs) {
    ListBuilder names;
    std::vector<Value> values;
    for (const Value pair : elements(pairs)) {
        if (memb(requireVariable(car(requireCons(pair))), names.list())) continue;
        names.add(car(pair));
        values.push_back(cdr(pair));
    }
    return thenApply(list("FUNARG"_s, symbolOf("EVAL"_s).builtin, make<Environment>(names.list(), std::move(values))),
                     list(form));
}

Value unsaveDefinition(Value name, Value type) {
    const bool isVariableMeant = type == "VARS"_s;
    if (type && !memb(type, list("FNS"_s, "VARS"_s, "EXPR"_s, "CODE"_s))) failExpected(type, "FNS, VARS, EXPR or CODE");
    const Value property = isVariableMeant                        ? "VALUE"_s
                           : type == "EXPR"_s || type == "CODE"_s ? type
                           : getProperty(name, "EXPR"_s)          ? "EXPR"_s
                                                                  : "CODE"_s;
    const Value saved = getProperty(requireVariable(name), property);
    if (isVariableMeant ? !propertyTail(name, property) : !saved)
        fail(ErrorKind::IllegalArgument, name, "{} has no saved definition", describe(name));
    const bool hasCurrent = isVariableMeant ? topValue(name) != NOBIND : definitionOf(name) != NIL;
    if (hasCurrent && symbolOf("DFNFLG"_s).value != T) saveDefinition(name, isVariableMeant ? type : NIL, NIL);
    isVariableMeant ? setTopValue(name, saved) : void(putDefinition(name, saved));
    return property;
}

Value expand(Value form, Value quiet) {
    const Value expansion = form.isCons() ? unsealed(expandMacro(form).value_or(form)) : form;
    if (quiet) return expansion;
    announce(toUtf8(prettyText(expansion)));
    return NIL;
}

/// Compiling happens anyway; this only does it now, to say what would fail if it were reached.
Value compileNow(Value names) {
    for (const Value name : elements(names.isCons() ? names : list(names))) {
        if (!isLambdaExpression(definitionOf(name)))
            failExpected(name, "a function with a LAMBDA or NLAMBDA definition");
        const Code& code = codeOfDefinition(name, definitionOf(name));
        for (const Instruction& instruction : code.instructions) {
            if (instruction.op != Op::Evaluate) continue;
            const Value form = car(code.locationOf(&instruction).cell);
            try {
                if (!isKnownOperator(car(form))) failExpected(car(form), "a defined function");
                codeOfForm(form);
            } catch (const LispError& error) {
                if (error.passesErrorset()) throw;
                announce(describe(name) + ": " + error.message());
            }
        }
    }
    return names;
}

const Code& codeToList(Value what) {
    const Value definition = definitionNamedBy(what);
    if (isLambdaExpression(definition)) return codeOfDefinition(what.isSymbol() ? what : NIL, definition);
    if (what.isCons()) return codeOfForm(what);
    const auto* builtin = as<Builtin>(definition);
    if (builtin == nullptr) failExpected(what, "a defined function, a LAMBDA expression or a form");
    if (!builtin->lispBody)
        fail(ErrorKind::IllegalArgument, what, "{} is written in C++, so it has no bytecode", describe(builtin->name));
    // The body of a translation is the function that makes it.
    return codeOfBuiltin(is<Builtin>(builtin->lispBody) ? *as<Builtin>(builtin->lispBody) : *builtin);
}

Value disassemble(Value what) {
    announce(listingOf(codeToList(what)));
    return NIL;
}

/// In Interlisp, what follows ARGLIST is an atom that is of no account.
Value applyToAll(Args all) {
    const bool endsInList = all.size() > 2 && (all.back().isCons() || (!all.back() && all[1] && !all[1].isCons()));
    if (endsInList) return thenApply(all.front(), append(listOf(all.subspan(1, all.size() - 2)), all.back()));
    return thenApply(all.empty() ? NIL : all[0], all.size() > 1 ? all[1] : NIL);
}

const Declaration functionRows[] = {
    {"DEFINEQ", "ENTRIES...", "Defines functions, each given as (name (LAMBDA args form...)) or (name args form...).",
     define, quoting | fileNotation},
    {"DEFINE", "ENTRIES", "DEFINEQ of a list that is computed.", define},
    {"GETD", "FN", "The definition of a function, or NIL.", definitionOf, parts("FNNAME .. EVAL")},
    {"PUTD /PUTD", "FN DEF", "Sets the definition of a function.", putDefinition, parts("FNNAME .. EVAL")},
    {"MOVD /MOVD", "FROM TO COPYFLG", "Gives TO the definition of FROM, or with COPYFLG a copy.", moveDefinition,
     parts("FNNAME FNNAME .. EVAL")},
    {"MOVD?", "FROM TO COPYFLG", "MOVD, unless TO is defined.",
     [](Value from, Value to, Value copies) { return definitionOf(to) ? NIL : moveDefinition(from, to, copies); },
     parts("FNNAME FNNAME .. EVAL")},
    {"SAVEDEF", "NAME TYPE DEFINITION", "Keeps a function's definition, or with VARS a value, on the property list.",
     saveDefinition},
    {"UNSAVEDEF", "NAME TYPE", "Exchanges a definition or a value with the kept one.", unsaveDefinition},
    {"FNTYP", "FN", "EXPR, FEXPR, EXPR* or FEXPR*, with C in front for a built-in; or NIL.", functionType,
     parts("FNNAME .. EVAL")},
    {"EXPRP", "FN", "T if the definition is a list.",
     [](Value function) { return truth(definitionNamedBy(function).isCons()); }, parts("FNNAME .. EVAL")},
    {"CCODEP", "FN", "T for a built-in.",
     [](Value function) { return truth(is<Builtin>(definitionNamedBy(function))); }},
    {"ARGTYPE", "FN", "0 for LAMBDA and 1 for NLAMBDA, plus 2 if nospread.", argumentType},
    {"NARGS", "FN", "The number of argument names.", argumentCount, parts("FNNAME .. EVAL")},
    {"ARGLIST", "FN", "The argument names.", argumentList, parts("FNNAME .. EVAL")},
    {"SMARTARGLIST", "FN EXPLAINFLG", "The ARGNAMES property if there is one, and otherwise ARGLIST.",
     [](Value function, Value explains) {
         const Value names = getProperty(function, "ARGNAMES"_s);
         if (!names.isCons() || car(names)) return names ? names : argumentList(function);
         return explains ? cadr(names) : cddr(names);
     },
     further("TAIL")},
    {"EVAL", "X", "Evaluates a form.", thenEvaluateSimply, parts("CODE .. EVAL")},
    {"EVALA", "X A", "Evaluates a form with the variables of an association list bound.", evaluateWith},
    {"APPLY", "FN ARGLIST...",
     "Calls a function with a list of arguments, which are not evaluated again. Single arguments may come before it.",
     applyToAll, parts("FUNCTION .. EVAL")},
    {"APPLY* CL:FUNCALL", "FN ARGS...", "Calls a function with the other arguments.",
     [](Args all) { return all.empty() ? thenApply(NIL, NIL) : thenApply(all.front(), listOf(all.subspan(1))); },
     primitive | inlined(Op::Apply, Operands::Any) | parts("FUNCTION .. EVAL")},
    {"\\ORIGINAL", "FN", "",
     [](Value name) { return name.isSymbol() && symbolOf(name).builtin != nullptr ? original(name) : name; }},
    {"\\COPYSTARS", "FROM TO", "",
     [](Value from, Value to) {
         copyOriginOfStars(requireSymbol(from), requireSymbol(to));
         return to;
     }},
    {"KWOTE", "X", "A form whose value is X.", constantForm},
    {"NLAMBDA.ARGS", "X", "An NLAMBDA's arguments without their leading quotes.", unquotedArguments},
    {"EXPANDMACRO", "FORM QUIETFLG", "Prints a macro's expansion; with QUIETFLG, returns it.", expand},
    {"COMPILE", "FNS", "Compiles now what would be compiled anyway, and reports forms that cannot run.", compileNow,
     further("FLG")},
    {"DISASSEMBLE", "FN", "Prints the bytecode of a function, a LAMBDA expression or a form.", disassemble},
    {"NILL", "X...", "NIL.", [](Args) { return NIL; }},
    {"TRUE", "X...", "T.", [](Args) { return T; }},
    {"ZERO", "X...", "0.", [](Args) { return Value::small(0); }},
    {"PROG2", "X...", "The second argument.", [](Args values) { return values.size() > 1 ? values[1] : NIL; }},
};

}  // namespace

Value definitionInEntry(Value entry) {
    if (!entry.isCons() || !isVariable(car(entry)) || !cdr(entry).isCons()) {
        fail(ErrorKind::IllegalArgument, entry, "{} is not a definition. Write (NAME (LAMBDA (ARGS) FORMS))",
             describe(entry));
    }
    const bool standsAlone = !cddr(entry) || (isLambdaExpression(cadr(entry)) && !withoutComments(cddr(entry)));
    return standsAlone && cadr(entry).isCons() ? cadr(entry) : cons("LAMBDA"_s, cdr(entry));
}

Value unquotedArguments(Value arguments) {
    if (!arguments.isCons()) return arguments ? list(arguments) : NIL;
    if (car(arguments) == "QUOTE"_s) return cdr(arguments);
    ListBuilder result;
    for (const Value rest : tails(arguments)) {
        if (caar(rest) != "QUOTE"_s) return result.endWith(rest);
        result.add(cadr(car(rest)));
    }
    return result.list();
}

void defineFunctionBuiltins() {
    defineBuiltins("Functions", functionRows);
    defineVariable("DFNFLG"_s, NIL);
}

}  // namespace reprise
