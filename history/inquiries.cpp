// The commands that only look: at the history, at a change, at a name.
#include <unordered_set>

#include "core/base/errors.h"
#include "core/forms/builtin.h"
#include "core/memory/definitions.h"
#include "core/memory/lists.h"
#include "core/syntax/printer.h"
#include "history/assistant.h"
#include "history/place_names.h"
#include "history/undo.h"

namespace reprise {
namespace {

constexpr std::size_t mostChangesShown = 50;

void listEvents(Assistant& assistant, Value words) {
    const Events& all = assistant.history().events;
    for (const Event* event : words ? findEvents(assistant.history(), words) : Events(all.rbegin(), all.rend())) {
        if (!event->isFinished || (event->isQuery && !words)) continue;
        const std::string state = event->undoneBy != nullptr ? "   [undone]"
                                  : event->record != Event::Record::Kept
                                      ? "   [cannot be undone: " + event->lossOfRecord() + "]"
                                      : "";
        announce(fmt::format("{:>3}. {}{}", event->number, event->text, state));
        for (const Value input : elements(event->isReplay ? event->inputs : NIL))
            announce("     > " + inputText(input));
        for (const Value value : elements(event->values)) announce("     " + describe(value));
        if (!event->values && event->error.empty() && !event->outcome.empty()) announce("     " + event->outcome);
        if (!event->error.empty()) announce("     Failed: " + event->error);
    }
}

void showChanges(Assistant& assistant, Value words) {
    const Events& all = assistant.history().events;
    const auto last = std::find_if(all.rbegin(), all.rend(),
                                   [](const Event* event) { return event->isFinished && event->hasEffects(); });
    if (!words && last == all.rend()) return announce("No event has changed anything.");
    for (const Event* event : words ? findEvents(assistant.history(), words) : Events{*last}) {
        const std::vector<std::string> lines = describeChanges(*event, mostChangesShown);
        announce((lines.empty() ? "Nothing was changed by " : "Changed by ") + describeEvent(*event));
        for (const std::string& line : lines) announce("  " + line);
    }
}

/// The objects that `root` reaches, as far as is worth looking.
std::unordered_set<Value, ValueHash> partsOf(Value root) {
    constexpr std::size_t most = 1'000'000;
    std::unordered_set<Value, ValueHash> parts;
    std::vector<Value> pending;
    const auto reach = [&](const Place&, Value part) {
        if ((part.isCons() || part.isObject()) && parts.size() < most && parts.insert(part).second)
            pending.push_back(part);
    };
    for (reach({}, root); !pending.empty();) {
        const Value next = pending.back();
        pending.pop_back();
        forPlacesIn(next, reach);
    }
    return parts;
}

/// Says which event last stored into the place, or into what it holds now.
bool explainPlace(const History& history, const Place& place, const std::string& subject) {
    const auto parts = partsOf(visibleContents(place));
    for (auto event = history.events.rbegin(); event != history.events.rend(); ++event) {
        for (auto change = (*event)->changes.rbegin(); (*event)->isFinished && change != (*event)->changes.rend();
             ++change) {
            const bool isWhole = change->place() == place;
            if (!isWhole && !parts.contains(change->object)) continue;
            const std::string where =
                change->function == 0 ? "" : " in " + describe(valueOf(*allSymbols()[change->function])) + ",";
            announce(fmt::format("{} was last {}{} by {}", subject, isWhole ? "set" : "changed in place", where,
                                 describeEvent(**event)));
            Event one;
            one.changes.push_back(*change);
            announce("  " + describeChanges(one, 1).front());
            return true;
        }
    }
    return false;
}

void explain(Assistant& assistant, Value words) {
    if (!isVariable(car(words))) fail(ErrorKind::IllegalArgument, words, "WHY needs a name. Write WHY TOTAL");
    const Value name = car(words);
    const History& history = assistant.history();
    Value properties = cdr(words);
    for (const Event* event : history.events) {
        for (const Change& change : event->changes) {
            if (!cdr(words) && change.kind == PlaceKind::Property && change.object == name &&
                !memb(change.key, properties))
                properties = cons(change.key, properties);
        }
    }
    bool isKnown = false;
    if (!cdr(words)) {
        isKnown |= explainPlace(history, {PlaceKind::TopValue, name, NIL}, "The variable " + describe(name));
        isKnown |= explainPlace(history, {PlaceKind::Definition, name, NIL}, "The function " + describe(name));
    }
    for (const Value property : elements(reverse(properties))) {
        isKnown |= explainPlace(history, {PlaceKind::Property, name, property},
                                fmt::format("The property {} of {}", describe(property), describe(name)));
    }
    if (!isKnown &&
        !explainPlace(history, {PlaceKind::PropertyList, name, NIL}, "The property list of " + describe(name))) {
        announce(fmt::format("No event on record has changed {}.", describe(name)));
    }
}

void help(Assistant& assistant, Value words) {
    const std::vector<Help> entries = words ? assistant.helpOn(car(words)) : assistant.commandHelp();
    if (entries.empty()) {
        fail(ErrorKind::IllegalArgument, car(words),
             "{0} is no function or command. (APROPOS '{0}) looks for names like it", describe(car(words)));
    }
    for (const Help& entry : entries) {
        const bool needsTopic = entry.topic == "Editor commands" || entry.topic == "Words of loops";
        announce(words
                     ? fmt::format("{}{}\n  {}", entry.usage, needsTopic ? "    [" + entry.topic + "]" : "", entry.text)
                     : fmt::format("{:<30} {}", entry.usage, entry.text));
    }
    if (!words)
        announce("Events are named by number (3, -1), by a word in them, or as 2 THRU 5, 2 AND 7, ALL word, @ name.");
}

void showProperties(Assistant& /*assistant*/, Value words) {
    for (const Value pair : alternateTails(symbolOf(requireSymbol(car(words))).properties))
        announce(describe(car(pair)) + ": " + describe(cadr(pair)));
}

}  // namespace

std::vector<Help> Assistant::commandHelp() const {
    std::vector<Help> entries;
    for (const Command& command : commands_) {
        const std::string name = command.names.substr(0, command.names.find(' '));
        if (!command.help.empty())
            entries.push_back({"Executive commands", {name}, name + " " + command.arguments, command.help});
    }
    return entries;
}

std::vector<Help> Assistant::helpOn(Value name) const {
    std::vector<Help> entries = helpOnUsersName(name);
    if (entries.empty()) entries = helpOnUsersName(upperCaseWord(name));
    for (const std::vector<Help>& group : {commandHelp(), builtInHelp()}) {
        std::ranges::copy_if(group, std::back_inserter(entries), [&](const Help& entry) {
            return std::ranges::any_of(entry.names, [&](const std::string& word) { return isWord(name, word); });
        });
    }
    return entries;
}

void defineInquiryCommands(Assistant& assistant) {
    const auto add = [&](const char* names, const char* arguments, const char* text, void (*run)(Assistant&, Value)) {
        const auto runForEffect = [&assistant, run](Value words) -> std::optional<Value> {
            run(assistant, words);
            return std::nullopt;
        };
        assistant.addCommand({names, arguments, text, runForEffect, true});
    };
    add("??", "[events]", "Lists the history.", listEvents);
    add("CHANGES", "[events]", "Shows what an event changed, place by place.", showChanges);
    add("WHY", "name [property]", "Tells which event last changed a variable, a function or a property.", explain);
    add("PL", "name", "Prints a symbol's properties.", showProperties);
    add("?", "[name]", "Lists these commands, or describes a name.", help);
}

}  // namespace reprise
