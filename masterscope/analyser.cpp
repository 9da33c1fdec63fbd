// A walk over the code that knows, for each expression, how its value is used and which variables are bound.
// CLISP and built-in macros are analysed through their translations, of which only what the user wrote counts;
// all of a user's macro counts, and names the macro.
#include "masterscope/analyser.h"

#include <unordered_map>
#include <utility>

#include "core/base/errors.h"
#include "core/base/native_stack.h"
#include "core/clisp/iteration_words.h"
#include "core/clisp/phrases.h"
#include "core/clisp/record_declaration.h"
#include "core/eval/calls.h"
#include "core/eval/hooks.h"
#include "core/eval/translator.h"
#include "core/forms/builtin.h"
#include "core/memory/definitions.h"
#include "core/memory/trees.h"
#include "masterscope/templates.h"

namespace reprise {
namespace {

enum class Role : std::uint8_t { Value, Effect, Test, Smash };

/// Macros may expand for ever, and expansions may share their parts.
constexpr int deepestExpansion = 100;
constexpr std::size_t mostForms = 1'000'000;

template <class Visit>
void inPrintOrder(Value list, Visit& visit) {
    beforeDescending();
    for (const Value cell : tails(list)) {
        visit(cell);
        inPrintOrder(car(cell), visit);
    }
}

class Analyser {
public:
    Analyser(Value source, Watcher* watcher) : watcher_(watcher) {
        auto number = [&](Value cell) { positions_.emplace(cell, static_cast<std::uint32_t>(positions_.size() + 1)); };
        inPrintOrder(source, number);
    }

    void walk(Value cell, Role role);
    void walkFunction(Value lambda);

    std::vector<Reference> references;

private:
    /// Where the walk is: in the user's text, and in which translation.
    struct Context {
        std::uint32_t position = 0;
        Value macro;
        int depth = 0;
        bool isOwn = true;  ///< The form being walked was written by the user, or by a user's macro.
    };

    void note(Relation relation, Value name, Value cell = NIL, std::int32_t arguments = -1);
    void noteVariable(Relation local, Value cell);
    void bind(Value cell);
    void walkForm(Value form, Role role);
    void walkBody(Value cells, Role role);
    void walkEach(Value cells);
    bool walkBindingForm(Value form, Role role);
    void walkCall(Value form, Role role);
    void walkTemplate(Value pattern, Value cells, Role role);
    void walkAs(Value word, Value cell, Role role);
    void walkFunctionArgument(Value cell, Relation relation);
    bool walkRecordForm(Value form, Role role);
    void noteFields(Value cell, Relation relation);
    bool walkChange(Value form);
    void walkTranslation(Value form, Role role, const Builtin* builtin);

    Watcher* watcher_;
    std::unordered_map<Value, std::uint32_t, ValueHash> positions_;
    std::vector<Value> bound_;
    Context context_;
    std::size_t formsSeen_ = 0;
};

void Analyser::note(Relation relation, Value name, Value cell, std::int32_t arguments) {
    if (!isVariable(name) || symbolOf(name).isPrivate) return;
    const auto own = positions_.find(cell);
    references.push_back({relation, name, own != positions_.end() ? own->second : context_.position,
                          own != positions_.end() ? NIL : context_.macro, arguments});
}

/// The variables that translations keep for themselves are none of the user's.
bool isTranslationsOwn(Value name) {
    return nameOf(name).starts_with(U"$$") || name == "RPTN"_s || name == "*STANDARD-OUTPUT*"_s ||
           nameOf(name).starts_with(U'\\');
}

void Analyser::noteVariable(Relation local, Value cell) {
    const Value name = car(cell);
    if (!isVariable(name) || isKeyword(name) ||
        (isTranslationsOwn(name) && (!context_.isOwn || nameOf(name).starts_with(U"$$"))))
        return;
    const bool isBound = std::find(bound_.begin(), bound_.end(), name) != bound_.end();
    note(isBound ? local : static_cast<Relation>(static_cast<int>(local) + 1), name, cell);
}

void Analyser::bind(Value cell) {
    if (!isVariable(car(cell)) || nameOf(car(cell)).starts_with(U'&')) return;
    bound_.push_back(car(cell));
    if (context_.isOwn || !isTranslationsOwn(car(cell))) note(Relation::Bind, car(cell), cell);
}

void Analyser::walk(Value cell, Role role) {
    const Value expression = car(cell);
    if (!expression.isCons()) {
        return noteVariable(role == Role::Test    ? Relation::TestLocally
                            : role == Role::Smash ? Relation::SmashLocally
                                                  : Relation::ReferenceLocally,
                            cell);
    }
    if (isComment(expression) || ++formsSeen_ > mostForms) return;
    beforeDescending();
    const Context outer = context_;
    if (const auto own = positions_.find(expression); own != positions_.end())
        context_ = {own->second - 1, NIL, context_.depth, true};
    walkForm(expression, role);
    context_ = outer;
}

void Analyser::walkBody(Value cells, Role role) {
    for (const Value cell : tails(cells)) walk(cell, cdr(cell) ? Role::Effect : role);
}

void Analyser::walkEach(Value cells) {
    for (const Value cell : tails(cells)) walk(cell, Role::Value);
}

void Analyser::walkFunction(Value lambda) {
    const std::size_t outer = bound_.size();
    if (isVariable(cadr(lambda))) bind(cdr(lambda));
    for (const Value cell : tails(cadr(lambda))) bind(car(cell).isCons() ? car(cell) : cell);
    walk(list(cons("PROGN"_s, cddr(lambda))), Role::Value);
    bound_.resize(outer);
}

void Analyser::walkForm(Value form, Role role) {
    const IsBound isBound = [&](Value name) { return std::find(bound_.begin(), bound_.end(), name) != bound_.end(); };
    if (const auto regrouped = hooks().translateInfix ? hooks().translateInfix(form, isBound) : std::nullopt)
        return walk(list(*regrouped), role);
    const Value head = car(form);
    if (isLambdaExpression(form)) return walkFunction(form);
    if (!head.isSymbol()) {
        if (car(head) != "NLAMBDA"_s) walkEach(cdr(form));
        return walk(form, Role::Value);
    }
    if (watcher_ != nullptr) watcher_->watchName(head);
    if (definitionOf(head) || templateOf(head) || !isKnownOperator(head)) return walkCall(form, role);
    if (!walkRecordForm(form, role) && !walkChange(form)) walkTranslation(form, role, nullptr);
}

bool Analyser::walkBindingForm(Value form, Role role) {
    const Value head = car(form);
    const bool isProg = head == "PROG"_s || head == "PROG*"_s;
    if (!isProg && head != "LET"_s && head != "LET*"_s) return false;
    const std::size_t outer = bound_.size();
    const bool inSequence = nameOf(head).ends_with(U'*');
    for (const bool binds : {false, true}) {
        for (const Value cell : tails(cadr(form))) {
            if (isComment(car(cell))) continue;
            if (!binds) walkEach(cdar(cell));
            if (binds != inSequence) bind(car(cell).isCons() ? car(cell) : cell);
        }
    }
    for (const Value cell : tails(cddr(form))) {
        if (car(cell).isCons() || !isProg) walk(cell, isProg || cdr(cell) ? Role::Effect : role);
    }
    bound_.resize(outer);
    return true;
}

void Analyser::walkCall(Value form, Role role) {
    const Value head = car(form);
    const Value definition = definitionOf(head);
    const auto* builtin = as<Builtin>(definition);
    const Value pattern = templateOf(head);
    if (context_.isOwn && positions_.contains(form) == (context_.macro == NIL)) {
        const Relation relation = isPrimitive(head)      ? Relation::CallPrimitive
                                  : role == Role::Effect ? Relation::CallForEffect
                                                         : Relation::CallForValue;
        note(relation, head, NIL, static_cast<std::int32_t>(length(withoutComments(cdr(form)))));
    } else if (builtin == nullptr && (context_.isOwn || definition)) {
        note(role == Role::Effect ? Relation::CallForEffect : Relation::CallForValue, head);
    }
    if (pattern.isCons()) return walkTemplate(pattern, cdr(form), role);
    if (head == "COND"_s) {
        for (const Value clause : elements(cdr(form))) {
            if (clause.isCons() && !isComment(clause))
                walk(clause, cdr(clause) || role == Role::Effect ? Role::Test : Role::Value);
            if (!isComment(clause)) walkBody(cdr(clause), role);
        }
    } else if (builtin != nullptr && builtin->name == "FUNCTION"_s) {
        walkFunctionArgument(list(form), Relation::CallIndirectly);
    } else if (builtin != nullptr && builtin->kind == BuiltinKind::Translation) {
        walkTranslation(form, role, builtin);
    } else if (!walkBindingForm(form, role)) {
        const bool quotes = builtin != nullptr ? !builtin->evaluatesArguments() : car(definition) == "NLAMBDA"_s;
        const Value info = steeringProperty(head, "INFO"_s);
        // Changing a part of a list changes the list.
        const bool passesSmash =
            role == Role::Smash && builtin != nullptr && nameOf(builtin->name).ends_with(U'R') && isPrimitive(head);
        if (passesSmash || (role == Role::Smash && (head == "LAST"_s || head == "NTH"_s))) {
            walk(cdr(form), Role::Smash);
            walkEach(cddr(form));
        } else if (!quotes || info == "EVAL"_s || memb("EVAL"_s, info)) {
            walkEach(cdr(form));
        }
        if (head == "EVAL"_s && context_.isOwn) note(Relation::CallComputed, head);
    }
}

void Analyser::walkTemplate(Value pattern, Value cells, Role role) {
    beforeDescending();
    const std::size_t outer = bound_.size();
    for (; pattern.isCons() && cells.isCons(); pattern = cdr(pattern)) {
        std::size_t count = 1;
        if (car(pattern) == ".."_s) {
            pattern = cdr(pattern);
            count = length(cells) - std::min(length(cells), length(cdr(pattern)));
        }
        for (; count > 0; --count, cells = cdr(cells)) walkAs(car(pattern), cells, role);
    }
    bound_.resize(outer);
}

void Analyser::walkAs(Value word, Value cell, Role role) {
    if (word.isCons()) return walkTemplate(word, car(cell), role);
    if (word == "SET"_s) return noteVariable(Relation::SetLocally, cell);
    if (word == "BIND"_s) return bind(cell);
    if (word == "FUNCTION"_s || word == "FUNCTIONAL"_s)
        return walkFunctionArgument(cell, word == "FUNCTION"_s ? Relation::CallForValue : Relation::CallIndirectly);
    if (word == "PROP"_s && caar(cell) == "QUOTE"_s) return note(Relation::UseProperty, cadr(car(cell)), cdar(cell));
    for (const auto& [name, relation] :
         {std::pair("CALL"_s, Relation::CallForValue), std::pair("FETCH"_s, Relation::Fetch),
          std::pair("REPLACE"_s, Relation::Replace), std::pair("RECORD"_s, Relation::UseRecord),
          std::pair("CREATE"_s, Relation::Create)}) {
        if (word == name) return note(relation, car(cell), cell);
    }
    if (!word || word == "PPE"_s) return;
    walk(cell, word == "EFFECT"_s   ? Role::Effect
               : word == "TEST"_s   ? Role::Test
               : word == "SMASH"_s  ? Role::Smash
               : word == "RETURN"_s ? role
                                    : Role::Value);
}

void Analyser::walkFunctionArgument(Value cell, Relation relation) {
    const Value argument = car(cell);
    if (car(argument) == "FUNCTION"_s || car(argument) == "CL:FUNCTION"_s || car(argument) == "QUOTE"_s) {
        return isLambdaExpression(cadr(argument)) ? walkFunction(cadr(argument))
                                                  : note(relation, cadr(argument), cdr(argument));
    }
    walk(cell, Role::Value);
    if (argument && !isLambdaExpression(argument) && relation != Relation::CallIndirectly)
        note(Relation::CallComputed, "APPLY"_s);
}

/// fields: name | (record field...)
void Analyser::noteFields(Value cell, Relation relation) {
    const Value path = car(cell);
    if (!path.isCons()) {
        note(relation, path, cell);
        for (const Value declaration : elements(recordsWithField(path))) note(Relation::UseRecord, cadr(declaration));
        return;
    }
    if (cdr(path)) note(Relation::UseRecord, car(path), path);
    for (const Value rest : tails(cdr(path) ? cdr(path) : path))
        note(cdr(rest) ? Relation::Fetch : relation, car(rest), rest);
}

/// By their syntax, so that it works whether or not the record has been declared.
bool Analyser::walkRecordForm(Value form, Role role) {
    const Value word = upperCaseWord(car(form));
    const Builtin* builtin = symbolOf(word).builtin;
    const Value kind = builtin != nullptr ? builtin->name : NIL;
    if (kind != "FETCH"_s && kind != "REPLACE"_s && kind != "CREATE"_s && kind != "TYPE?"_s && kind != "WITH"_s)
        return false;
    Value name = cdr(form);
    while (isComment(car(name))) name = cdr(name);
    if (kind == "FETCH"_s || kind == "REPLACE"_s) {
        noteFields(name, kind == "FETCH"_s ? Relation::Fetch : Relation::Replace);
    } else {
        note(kind == "CREATE"_s ? Relation::Create : Relation::UseRecord, car(name), name);
    }
    if (kind == "WITH"_s) return false;
    Role next = kind == "REPLACE"_s || role == Role::Smash ? Role::Smash : Role::Value;
    for (const Value cell : tails(kind == "CREATE"_s && !memb("_"_s, form) ? splitAssignments(cdr(name)) : cdr(name))) {
        const Value item = upperCaseWord(car(cell));
        if (cadr(cell) == "_"_s) {
            note(Relation::Replace, car(cell), cell);
        } else if (memb(item, list("WITH"_s, "_"_s, "USING"_s, "COPYING"_s, "REUSING"_s, "SMASHING"_s))) {
            next = item == "SMASHING"_s ? Role::Smash : Role::Value;
        } else if (item != "OF"_s) {
            walk(cell, next);
        }
    }
    return true;
}

bool Analyser::walkChange(Value form) {
    const Value word = upperCaseWord(car(form));
    if (!memb(word, list("ADD"_s, "PUSH"_s, "PUSHNEW"_s, "PUSHLIST"_s, "POP"_s, "SWAP"_s, "CHANGE"_s))) return false;
    bound_.push_back("DATUM"_s);
    for (const Value cell : tails(cdr(form))) {
        const Value place = car(cell);
        if (cell != cdr(form) && word != "SWAP"_s) {
            walk(cell, Role::Value);
            continue;
        }
        walk(cell, place.isCons() ? Role::Smash : Role::Value);
        if (!place.isCons()) noteVariable(Relation::SetLocally, cell);
        if (isWord(car(place), "FETCH") || isWord(car(place), "FFETCH")) noteFields(cdr(place), Relation::Replace);
    }
    bound_.pop_back();
    return true;
}

void Analyser::walkTranslation(Value form, Role role, const Builtin* builtin) {
    std::optional<Value> expansion;
    std::optional<Value> translation;
    try {
        if (builtin == nullptr) expansion = expandMacro(form);
        if (!expansion) translation = builtin != nullptr ? builtin->translate(form) : translateClisp(form);
    } catch (const LispError& error) {
        if (error.passesErrorset()) throw;
    }
    if (builtin == nullptr && !isClispWord(car(form))) note(Relation::UseMacro, car(form));
    if (translation && builtin == nullptr && context_.isOwn && isIterationWord(car(form))) {
        for (const Value cell : tails(form)) {
            if (isIterationWord(car(cell))) note(Relation::UseWord, intern(lowerCase(nameOf(car(cell)))), cell);
        }
    }
    if ((!expansion && !translation) || context_.depth >= deepestExpansion) {
        for (const Value cell : tails(cdr(form))) {
            if (car(cell).isCons()) walk(cell, Role::Value);
        }
        return;
    }
    const Context outer = context_;
    ++context_.depth;
    if (expansion && !context_.macro) context_.macro = car(form);
    context_.isOwn = expansion || context_.macro;
    walk(list(expansion ? *expansion : *translation), role);
    context_ = outer;
}

}  // namespace

std::vector<Reference> analyse(Value source, Watcher* watcher) {
    if (isVast(source)) return {};
    const TranslatingFor translating(watcher);
    Analyser analyser(source, watcher);
    analyser.walk(list(source), Role::Value);
    return std::move(analyser.references);
}

std::vector<std::size_t> pathAtPosition(Value source, std::uint32_t position) {
    std::vector<std::size_t> path;
    for (Value list = source; position > 0 && list.isCons();) {
        path.push_back(0);
        for (; list.isCons(); list = cdr(list), ++path.back()) {
            std::uint32_t inside = 0;
            auto count = [&](Value) { ++inside; };
            inPrintOrder(car(list), count);
            if (--position <= inside) break;
            position -= inside;
        }
        list = car(list);
    }
    return path;
}

Value elementAt(Value source, std::span<const std::size_t> path) {
    for (const std::size_t index : path) source = car(dropCells(source, index));
    return source;
}

}  // namespace reprise
