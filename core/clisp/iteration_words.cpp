#include "core/clisp/iteration_words.h"

#include "core/eval/translator.h"
#include "core/memory/lists.h"
#include "core/syntax/reader.h"

namespace reprise {
namespace {

constexpr IterationWord loopWords[] = {
    {"FOR FIND", "VAR", "Names the variable of the loop."},
    {"AS", "VAR", "Starts a second variable, which steps along with the first."},
    {"BIND", "VARS", "Binds more variables; (N _ 0) gives one a first value."},
    {"IN", "LIST", "Steps through the elements."},
    {"ON", "LIST", "Steps through the tails."},
    {"INSIDE", "X", "Like in, but takes an atom or the end of a dotted list as an element."},
    {"FROM", "N", "The first number; 1 if left out."},
    {"TO THRU", "N", "The last number."},
    {"BY", "STEP", "What is added each time, or for a list how to get the next tail."},
    {"WHEN WHERE", "TEST", "Skips the body unless the test is true."},
    {"UNLESS", "TEST", "Skips the body if the test is true."},
    {"WHILE", "TEST", "Ends the loop, before the body, once the test is false."},
    {"UNTIL", "TEST", "Ends the loop, before the body, once the test is true."},
    {"REPEATWHILE", "TEST", "Like while, but tested after the body."},
    {"REPEATUNTIL", "TEST", "Like until, but tested after the body."},
    {"FIRST", "FORMS...", "Runs once, before the loop."},
    {"FINALLY", "FORMS...", "Runs once, when the loop has ended by itself."},
    {"EACHTIME", "FORMS...", "Runs each time round, before any test."},
    {"DO", "FORMS...", "The body, run for its effect."},
    {"COLLECT", "FORM", "The loop gives the list of these values."},
    {"JOIN", "FORM", "The loop gives these lists, joined with NCONC."},
    {"SUM", "FORM", "The loop gives the sum of these values."},
    {"COUNT", "TEST", "The loop gives the number of times that the test was true."},
    {"ALWAYS", "TEST", "The loop gives T if the test was true every time."},
    {"NEVER", "TEST", "The loop gives T if the test was never true."},
    {"THEREIS SUCHTHAT ISTHERE", "TEST", "The loop gives the variable's first value for which the test is true."},
    {"LARGEST", "FORM", "The loop gives the variable's value for which the form is largest."},
    {"SMALLEST", "FORM", "The loop gives the variable's value for which the form is smallest."},
    {"ORIGINAL", "WORD", "Takes the next word in its built-in meaning, whatever I.S.OPR says."},
    {"DECLARE: DECLARE USINGTIMER RESOURCENAME", "X", "Accepted, and has no effect."},
    {"FORDURATION DURING", "N", "Ends the loop after that many milliseconds."},
    {"UNTILDATE", "DATE", "Ends the loop at that date."},
    {"TIMERUNITS", "UNITS", "The unit of forDuration, such as 'SECONDS."},
};

/// Each name, paired with the first name of its row.
Value meanings() {
    static const Values pairs{[] {
        ListBuilder made;
        for (const IterationWord& word : loopWords) {
            const Value names = readFromText("(" + std::string(word.names) + ")");
            for (const Value name : elements(names)) made.add(cons(name, car(names)));
        }
        return made.list();
    }()};
    return pairs.front();
}

}  // namespace

std::span<const IterationWord> iterationWordTable() { return loopWords; }

Value iterationWords() {
    ListBuilder words;
    for (const Value pair : elements(meanings())) words.add(car(pair));
    return words.list();
}

Value builtinIterationWord(Value word) { return cdr(assoc(upperCaseWord(word), meanings())); }

Value userIterationWord(Value word) { return steeringProperty(upperCaseWord(word), "I.S.OPR"_s); }

bool isIterationWord(Value word) {
    if (!word.isSymbol()) return false;
    const Value definition = userIterationWord(word);
    return definition ? car(definition) != "MODIFIER"_s : builtinIterationWord(word) != NIL;
}

}  // namespace reprise
