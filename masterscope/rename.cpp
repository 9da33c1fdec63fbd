#include "masterscope/rename.h"

#include <utility>

#include "core/base/errors.h"
#include "core/base/native_stack.h"
#include "core/clisp/record_declaration.h"
#include "core/eval/translator.h"
#include "core/files/loader.h"
#include "core/memory/barrier.h"
#include "masterscope/analyser.h"
#include "masterscope/reports.h"

namespace reprise {
namespace {

enum class Kind : std::uint8_t { Function, Variable, Field };

Relations relationsOf(Kind kind) {
    return kind == Kind::Function ? relations::call
           : kind == Kind::Field  ? relations::field
                                  : relations::variable | anyOf(Relation::Bind);
}

/// The cells of a definition that spell the name for this reference. A reference through CLISP has the
/// whole statement as its place, and the name is then among that statement's own words.
Values cellsNaming(Value source, const Reference& reference, Kind kind) {
    std::vector<std::size_t> path = pathAtPosition(source, reference.position);
    const Value element = elementAt(source, path);
    if (!element.isCons()) {
        const std::size_t last = path.back();
        path.pop_back();
        return element == reference.name ? Values{dropCells(elementAt(source, path), last)} : Values();
    }
    if (kind == Kind::Function && car(element) == reference.name) return {element};
    Values cells;
    const auto gather = [&](Value list) {
        for (const Value cell : tails(list)) {
            if (car(cell) == reference.name) cells.push_back(cell);
        }
    };
    gather(isKnownOperator(car(element)) ? cdr(element) : element);
    for (const Value part : elements(element)) {
        if (part.isCons() && !isKnownOperator(car(part)) && !isComment(part)) gather(part);
        if (car(part) == "\\,"_s || car(part) == "\\,@"_s) gather(part);
    }
    return cells;
}

bool mentions(const std::vector<Reference>& references, Value name, Relations wanted) {
    return std::any_of(references.begin(), references.end(), [&](const Reference& reference) {
        return reference.name == name && (anyOf(reference.relation) & wanted) != 0;
    });
}

void replaceIn(Value tree, Value old, Value fresh) {
    beforeDescending();
    for (const Value cell : tails(tree)) {
        car(cell) == old ? setCar(cell, fresh) : replaceIn(car(cell), old, fresh);
        if (cdr(cell) == old) setCdr(cell, fresh);
    }
}

void renameDefinition(Kind kind, Value old, Value fresh) {
    if (kind == Kind::Function && isUserFunction(old)) {
        setDefinition(fresh, definitionOf(old));
        setDefinition(old, NIL);
        renameInFiles("FNS"_s, old, fresh);
    } else if (kind == Kind::Variable && topValue(old) != NOBIND) {
        setTopValue(fresh, topValue(old));
        setTopValue(old, NOBIND);
        renameInFiles("VARS"_s, old, fresh);
    } else if (kind == Kind::Field) {
        for (const Value declaration : elements(recordsWithField(old))) {
            replaceIn(cddr(declaration), old, fresh);
            declareRecord(declaration);
        }
    }
}

void requireFree(Database& database, Kind kind, Value name) {
    const bool isTaken = kind == Kind::Function ? isKnownOperator(name)
                         : kind == Kind::Field
                             ? recordsWithField(name) != NIL
                             : topValue(name) != NOBIND || !database.subjectsOf(name, relationsOf(kind)).empty();
    if (isTaken)
        fail(ErrorKind::IllegalArgument, name, "The name {} is in use already. Choose another", describe(name));
}

}  // namespace

Masterscope::Answer renameCommand(Index& index, Value words) {
    if (isWord(car(words), "THE")) words = cdr(words);
    const bool hasNoun = cdr(words) && !isWord(cadr(words), "TO");
    const Value noun = hasNoun ? upperCaseWord(car(std::exchange(words, cdr(words)))) : NIL;
    const Value old = car(words);
    const Value fresh = caddr(words);
    if (!isVariable(old) || (cdr(words) && (!isWord(cadr(words), "TO") || !isVariable(fresh) || cdddr(words))) ||
        !memb(noun, list(NIL, "FUNCTION"_s, "VARIABLE"_s, "FIELD"_s))) {
        fail(ErrorKind::IllegalArgument, words,
             "Masterscope did not understand that RENAME. Write RENAME THE FUNCTION OLD TO NEW, or VARIABLE, or FIELD");
    }
    const Kind kind = noun == "FUNCTION"_s || (!noun && isUserFunction(old))  ? Kind::Function
                      : noun == "FIELD"_s || (!noun && recordsWithField(old)) ? Kind::Field
                                                                              : Kind::Variable;
    Database& database = index.database();
    if (fresh) requireFree(database, kind, fresh);
    Masterscope::Answer answer{fresh, {}, {}};
    Values cells;
    std::string obstacle;
    for (const Value function : database.subjectsOf(old, relationsOf(kind))) {
        const std::size_t before = cells.size();
        for (const Reference& reference : database.referencesOf(function, relationsOf(kind))) {
            if (reference.name != old) continue;
            for (const Value cell : cellsNaming(index.sourceOf(function), reference, kind)) {
                if (std::find(cells.begin() + static_cast<std::ptrdiff_t>(before), cells.end(), cell) == cells.end())
                    cells.push_back(cell);
            }
            Masterscope::Place place = placeOf(index, function, reference);
            if (answer.places.empty() || answer.places.back().function != function ||
                answer.places.back().path != place.path)
                answer.places.push_back(std::move(place));
        }
        if (!isUserFunction(function)) obstacle = describe(function) + " uses it, and is only analysed, not loaded";
    }
    for (const Masterscope::Place& place : fresh ? std::vector<Masterscope::Place>() : answer.places)
        answer.lines.push_back(describe(place.function) + ": " + place.code);
    if (!fresh) return answer;
    // The change is tried first: what still mentions the name then does so through a macro or an infix atom.
    for (const Value cell : cells) setCar(cell, fresh);
    for (const Masterscope::Place& place : answer.places) {
        if (obstacle.empty() &&
            mentions(index.database().referencesOf(place.function, relationsOf(kind)), old, relationsOf(kind))) {
            obstacle =
                fmt::format("{} uses it where it is not written out, in {}", describe(place.function), place.code);
        }
    }
    if (!obstacle.empty()) {
        for (const Value cell : cells) setCar(cell, old);
        fail(ErrorKind::IllegalArgument, old, "{} cannot be renamed: {}. Nothing has been changed", describe(old),
             obstacle);
    }
    renameDefinition(kind, old, fresh);
    answer.lines.push_back(fmt::format("{} is now {}, in {} {}.", describe(old), describe(fresh), cells.size(),
                                       cells.size() == 1 ? "place" : "places"));
    answer.places.clear();
    return answer;
}

}  // namespace reprise
