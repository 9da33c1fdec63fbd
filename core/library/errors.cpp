// Causing errors and asking about the last one. Catching them is in resources/lisp/errors.lisp.
#include "core/base/limits.h"
#include "core/library/arguments.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

/// (number culprit message), which the machine sets.
Value& lastError() { return symbolOf("\\LASTERROR"_s).value; }

std::string userMessage(Value first, Value second) {
    constexpr std::size_t longestPart = 2000;
    const auto text = [&](Value part) {
        return is<String>(part) ? toUtf8(as<String>(part)->view().substr(0, limits::shownCharacters))
                                : abbreviated(part, longestPart);
    };
    if (!first && !second) return "ERROR was called";
    return !second ? text(first) : !first ? text(second) : text(first) + " " + text(second);
}

Value raise(Value first, Value second) {
    throw LispError(ErrorKind::User, cons(first, second), userMessage(first, second));
}

Value raiseOrAbandon(Value first, Value second, Value withoutBreak) {
    if (!withoutBreak) return raise(first, second);
    announce(userMessage(first, second));
    fail(ErrorKind::Abandoned, NIL, "The computation was abandoned by ERROR");
}

std::string_view errorName(std::int64_t number) {
    switch (static_cast<ErrorKind>(number)) {
        case ErrorKind::StackOverflow: return "STACK OVERFLOW";
        case ErrorKind::IllegalReturn: return "ILLEGAL RETURN";
        case ErrorKind::NotAList: return "ARG NOT LIST";
        case ErrorKind::FileSystem: return "HARD DISK ERROR";
        case ErrorKind::SetNil: return "ATTEMPT TO SET NIL OR T";
        case ErrorKind::RplacNil: return "ATTEMPT TO RPLAC NIL";
        case ErrorKind::IllegalGo: return "UNDEFINED OR ILLEGAL GO";
        case ErrorKind::FileWontOpen: return "FILE WON'T OPEN";
        case ErrorKind::NotANumber: return "NON-NUMERIC ARG";
        case ErrorKind::FileNotOpen: return "FILE NOT OPEN";
        case ErrorKind::NotALitatom: return "ARG NOT LITATOM";
        case ErrorKind::EndOfFile: return "END OF FILE";
        case ErrorKind::Interrupt: return "BREAK";
        case ErrorKind::IllegalStackArgument: return "ILLEGAL STACK ARG";
        case ErrorKind::FileNotFound: return "FILE NOT FOUND";
        case ErrorKind::UnusualArgumentList: return "UNUSUAL CDR ARG LIST";
        case ErrorKind::IllegalArgument: return "ILLEGAL ARG";
        case ErrorKind::NotAnArray: return "ARG NOT ARRAY";
        case ErrorKind::StackPointerReleased: return "STACK PTR HAS BEEN RELEASED";
        case ErrorKind::StorageFull: return "STORAGE FULL";
        case ErrorKind::WrongDatatype: return "ATTEMPT TO USE ITEM OF INCORRECT TYPE";
        case ErrorKind::Syntax: return "READ-MACRO CONTEXT ERROR";
        case ErrorKind::IllegalReadTable: return "ILLEGAL READTABLE";
        case ErrorKind::UnboundAtom: return "UNBOUND ATOM";
        case ErrorKind::UndefinedFunction: return "UNDEFINED FUNCTION";
        case ErrorKind::Overflow: return "FLOATING OVERFLOW";
        case ErrorKind::NotAHashArray: return "ARG NOT HARRAY";
        default: return "ERROR";
    }
}

std::int64_t errorNumber(Value number) { return std::clamp<std::int64_t>(toInt64(number), 0, 99); }

/// For (number culprit).
std::string messageFor(Value error) {
    const std::int64_t number = errorNumber(car(error));
    if (static_cast<ErrorKind>(number) == ErrorKind::User) return userMessage(car(cadr(error)), cdr(cadr(error)));
    return fmt::format("{} {}", errorName(number), describe(cadr(error)));
}

Value printMessage(Value error) {
    if (error || lastError()) announce(error ? messageFor(error) : toUtf8(printName(caddr(lastError()))));
    return NIL;
}

const Declaration errorRows[] = {
    {"ERROR", "MESS1 MESS2 NOBREAK", "Causes an error with that message; with NOBREAK, prints it and does ERROR!.",
     raiseOrAbandon},
    {"HELP", "MESS1 MESS2", "ERROR, for what should never happen.",
     [](Value first, Value second) { return raise(first || second ? first : makeString("Help!"), second); },
     further("BRKTYPE")},
    {"SHOULDNT", "MESS", "ERROR, saying that this should not happen.",
     [](Value message) { return raise(makeString("Shouldn't happen!"), message); }},
    {"ERROR!", "", "Abandons the computation up to the nearest ERRORSET, with no message.",
     []() -> Value { fail(ErrorKind::Abandoned, NIL, "The computation was abandoned by ERROR!"); }},
    {"RESET", "", "Abandons the whole computation, whatever ERRORSET is waiting.",
     []() -> Value { fail(ErrorKind::Reset, NIL, "The computation was abandoned by RESET"); }},
    {"ERRORX", "ERXM", "Causes the error (number culprit), or the last one again.",
     [](Value error) -> Value {
         if (!error) error = lastError();
         throw LispError(static_cast<ErrorKind>(errorNumber(car(error))), cadr(error), messageFor(error));
     }},
    {"ERRORN", "", "The last error, as (number culprit).",
     [] { return lastError() ? list(car(lastError()), cadr(lastError())) : NIL; }},
    {"SETERRORN", "NUM MESS", "Sets what ERRORN gives.",
     [](Value number, Value culprit) {
         lastError() = list(number, culprit, makeString(messageFor(list(number, culprit))));
         return NIL;
     }},
    {"ERRORSTRING", "X", "The IRM's name for an error number.",
     [](Value number) -> Value { return makeString(errorName(errorNumber(number))); }},
    {"ERRORMESS", "U", "Prints the message for (number culprit), or for the last error.", printMessage},
    {"ERRORMESS1", "MESS1 MESS2", "Prints a message as ERROR would.",
     [](Value first, Value second) {
         announce(userMessage(first, second));
         return NIL;
     },
     further("MESS3")},
};

}  // namespace

void defineErrorBuiltins() {
    defineBuiltins("Errors", errorRows);
    defineVariable("\\LASTERROR"_s, NIL);
    defineVariable(privateTwin("\\RESETS"_s), NIL);
    defineVariable("RESETSTATE"_s, NIL);
    defineVariable("ERRORTYPELST"_s, NIL);
}

}  // namespace reprise
