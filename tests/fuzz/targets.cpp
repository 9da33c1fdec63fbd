#include "tests/fuzz/targets.h"

#include "core/base/errors.h"
#include "core/files/source_file.h"
#include "core/forms/builtin.h"
#include "core/forms/pretty_printer.h"
#include "core/memory/definitions.h"
#include "core/memory/lists.h"
#include "core/memory/trees.h"
#include "core/syntax/printer.h"
#include "core/syntax/reader.h"
#include "ide/session/drafts/draft.h"
#include "ide/session/input_gatherer.h"
#include "masterscope/query_parser.h"

namespace reprise::fuzz {
namespace {

void insist(bool holds, const std::string& rule) {
    if (!holds) throw std::logic_error("Broken: " + rule);
}

bool holdsLiteral(Value tree) {
    for (; tree.isCons(); tree = cdr(tree)) {
        if (holdsLiteral(car(tree))) return true;
    }
    return typeNameOf(tree) == "OPAQUE"_s;
}

void checkRoundTrip(Value value) {
    if (holdsLiteral(value)) return;
    for (const Text& text : {readableText(value), prettyText(value)}) {
        try {
            insist(equal(readFromText(toUtf8(text)), value) || fromUtf8(toUtf8(text)) != text,
                   toUtf8(text) + " reads back as what was printed");
        } catch (const LispError& error) {
            insist(false, toUtf8(text) + " can be read: " + error.message());
        }
    }
}

/// As a file, as type-in, and as the text of an editor.
void read(Lisp& lisp, const std::string& input) {
    writeFile("input", input);
    lisp.with([&](Session& session) {
        try {
            for (SourceFile file("input"); const auto form = file.next();) checkRoundTrip(form->value);
        } catch (const LispError& error) {
            insist(!error.message().empty(), "an error has a message");
        }
        const Draft draft(toUtf8(fromUtf8(input)));
        for (const Draft::Node& node : draft.outline().nodes)
            insist(node.span.begin <= node.span.end && node.span.end <= draft.text().size(),
                   "an outline lies within its text");
        for (const std::string& typed : splitInputs(input))
            session.transformDraft({typed}, {0}, request::EditCommand{"P"});
    });
}

void edit(Lisp& lisp, const std::string& input) {
    const std::string before = lisp("(GETD 'WALK)");
    const int event = lisp.submit("(EDITF WALK " + input + "\n]").event;
    lisp.submit("(UNDO " + std::to_string(event) + ")");
    insist(lisp("(GETD 'WALK)") == before, "UNDO takes an edit back");
}

void nameEvents(Lisp& lisp, const std::string& input) {
    for (const char* command :
         {"?? ", "CHANGES ", "REDO ", "USE 7 FOR 1 IN ", "USE ", "UNDO ", "REWIND ", "NAME KEPT "})
        lisp.submit(command + input);
    insist(lisp("(QUOTE ALIVE)") == "ALIVE", "the executive goes on");
}

void ask(Lisp& lisp, const std::string& input) {
    const std::string before = lisp("(GETD 'WALK)");
    const int event = lisp.submit(". " + input).event;
    lisp.submit("(UNDO " + std::to_string(event) + ")");
    insist(lisp("(GETD 'WALK)") == before, "UNDO takes a query back");
}

constexpr Target all[] = {{"reader", read}, {"editor", edit}, {"events", nameEvents}, {"queries", ask}};

}  // namespace

std::span<const Target> targets() { return all; }

void prepare(Lisp& lisp) {
    for (const char* input :
         {"(RECORD PART (NAME SIZE))", "(DEFMACRO TWICE (X) `(LIST ,X ,X))", "(SETQ L (LIST 1 2 3))",
          "(DEFINEQ (WALK (LAMBDA (X N) (* a comment) (PROG (Y) LP (COND ((NULL X) (RETURN '(A . B))) (T (SETQ Y (LEAF "
          "(CAR X) \"text\" 1.5)) (SETQ X (CDR X)) (GO LP)))))))",
          "(DEFINEQ (LEAF (LAMBDA (P) (RPLACA L (TWICE (fetch NAME of P))) (AND P (WALK NIL)))))", "(RPLACA L 1)",
          "(PUTPROP 'A 'B 1)", "(PLUS 1 'A)", "LIST(1 2)", "UNDO 7"})
        lisp.submit(input);
    lisp.with([](Session&) {
        for (const Symbol* symbol : allSymbols()) {
            const std::string topic = symbol->builtin != nullptr ? symbol->builtin->topic : "none";
            const bool writesFiles = topic.starts_with("File") || topic == "Workspace" ||
                                     symbol->name.starts_with(U"SAVE") || symbol->name.starts_with(U"DUMP") ||
                                     symbol->name == U"DRIBBLE" || symbol->name == U"OUTFILE";
            if (symbol->builtin != nullptr && writesFiles) setDefinition(valueOf(*symbol), NIL);
        }
    });
}

std::vector<std::string> vocabulary(Lisp& lisp, std::string_view target) {
    if (target == "reader")
        return {"(DEFINE-FILE-INFO READTABLE \"XCL\" BASE 10)",
                "(FILECREATED)",
                "(* ; ",
                "#|",
                "|#",
                "#x",
                "#\\",
                "#(",
                "#*",
                "IL:",
                ",@",
                "\x06\x01",
                "\xFF\xFF",
                "\xEF\xBB\xBF",
                "1E9",
                "7Q",
                "←"};
    std::vector<std::string> words{"WALK", "LEAF", "L",    "X",  "COND", "THRU",  "TO",     "AND",   "ALL",
                                   "FOR",  "IN",   "FROM", "BY", "WITH", "TIMES", "BEFORE", "AFTER", "##",
                                   "--",   "&",    "$",    "-1", "2",    "@",     "..",     "=",     "*ANY*"};
    lisp.with([&](Session& session) {
        for (const Value word : elements(target == "queries" ? queryWords() : NIL)) words.push_back(utf8Name(word));
        for (const Help& entry : session.help(target == "editor" ? "Editor commands" : "Executive commands"))
            words.insert(words.end(), entry.names.begin(), entry.names.end());
    });
    for (std::string& word : words) word = " " + word + " ";
    return words;
}

}  // namespace reprise::fuzz
