#include "core/clisp/printout.h"

#include "core/clisp/phrases.h"
#include "core/eval/machine.h"
#include "core/forms/operators.h"
#include "core/memory/numbers.h"
#include "core/memory/trees.h"
#include "core/syntax/number_syntax.h"

namespace reprise {
namespace {

/// Each is a command, the names of what it takes, and the form that it becomes.
Value printoutCommands() {
    static const Values table{sealedTable(R"(
        ((T () (TERPRI)) (, () (SPACES 1)) (,, () (SPACES 2)) (,,, () (SPACES 3)) (%# (X) X)
         (.SP (X) (SPACES X)) (.TAB (X) (TAB X)) (.TAB0 (X) (TAB X 0)) (.SKIP (X) (RPTQ X (TERPRI)))
         (.PAGE () (PROGN (PRINTCCODE 12) (POSITION NIL 0))) (.RESET () (PROGN (PRINTCCODE 13) (POSITION NIL 0)))
         (.P2 (X) (PRIN2 X)) (.N (X Y) (PRINTNUM X Y))
         (.PPF (X) (PRINTDEF X (POSITION) T)) (.PPV (X) (PRINTDEF X (POSITION)))
         (.PPFTL (X) (PRINTDEF X (POSITION) T T)) (.PPVTL (X) (PRINTDEF X (POSITION) NIL T))
         (.FR (X Y) (FLUSHRIGHT X Y 0)) (.FR2 (X Y) (FLUSHRIGHT X Y 0 T))
         (.CENTER (X Y) (FLUSHRIGHT X Y 0 NIL T)) (.CENTER2 (X Y) (FLUSHRIGHT X Y 0 T T))
         (.PARA (X Y Z) (PRINTPARA X Y Z)) (.PARA2 (X Y Z) (PRINTPARA X Y Z T))
         (.FONT (X) NIL) (.SUP () NIL) (.SUB () NIL) (.BASE () NIL))
    )")};
    return table.front();
}

/// For .I5.8.T the format (FIX 5 8 T), and for .F6.2 (FLOAT 6 2); otherwise NIL.
Value numberFormatOf(Value command) {
    TextView name = command.isSymbol() ? nameOf(command) : U"";
    if (name.size() < 3 || !(name.starts_with(U".I") || name.starts_with(U".F")) ||
        !(isDigit(name[2]) || name[2] == U'.'))
        return NIL;
    ListBuilder format;
    format.add(name[1] == U'I' ? "FIX"_s : "FLOAT"_s);
    for (name.remove_prefix(2); !name.empty();) {
        const TextView part = name.substr(0, name.find(U'.'));
        format.add(part.empty() ? NIL : atomFromText(part));
        name.remove_prefix(std::min(part.size() + 1, name.size()));
    }
    return format.list();
}

/// Translates the first command, and returns (form . the other commands), as a PRINTOUTMACROS function does.
Value translateCommand(Value commands, Value whole) {
    const Value command = car(commands);
    const bool mayBeUsers = command.isSymbol() && !isTranslatingSystemCode();
    if (const Value macro = mayBeUsers ? assoc(command, steeringValue("PRINTOUTMACROS"_s)) : NIL) {
        const Value result = call(cadr(macro), {commands, whole});
        if (cdr(result) == commands) failInForm(whole, "A function on PRINTOUTMACROS takes no command");
        return result;
    }
    if (command.isSmall()) {
        return cons(command.asSmall() < 0 ? list("SPACES"_original, Value::small(-command.asSmall()))
                                          : list("TAB"_original, command),
                    cdr(commands));
    }
    const Value word = command.isSymbol() && nameOf(command).starts_with(U'.') ? upperCaseWord(command) : command;
    if (const Value format = numberFormatOf(word))
        return cons(list("PRINTNUM"_original, originalQuotation(format), cadr(commands)), cddr(commands));
    const Value entry = assoc(word, printoutCommands());
    if (!entry) return cons(list("PRIN1"_original, command), cdr(commands));
    ListBuilder pairs;
    for (const Value parameter : elements(cadr(entry))) {
        commands = cdr(commands);
        pairs.add(cons(parameter, car(commands)));
    }
    return cons(substitute(pairs.list(), caddr(entry)), cdr(commands));
}

}  // namespace

Value translatePrintout(Value form) {
    const Value parts = withoutComments(cdr(form));
    ListBuilder body;
    for (Value commands = cdr(parts); commands.isCons();) {
        const Value result = translateCommand(commands, form);
        body.add(car(result));
        commands = cdr(result);
    }
    const Value binding =
        list("*STANDARD-OUTPUT*"_s, list("GETSTREAM"_original, car(parts), originalQuotation("OUTPUT"_s)));
    return listStar("LET"_original, car(parts) ? list(binding) : NIL, body.list());
}

}  // namespace reprise
