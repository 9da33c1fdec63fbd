// What the panels show: events, definitions and answers.
#include <set>

#include "core/editor/editable.h"
#include "core/files/examples.h"
#include "core/files/loader.h"
#include "core/memory/properties.h"
#include "core/memory/trees.h"
#include "history/place_names.h"
#include "ide/session/request_inputs.h"
#include "ide/session/session.h"
#include "ide/session/tools.h"
#include "masterscope/graph_drawing.h"
#include "masterscope/graph_search.h"

namespace reprise {
namespace {

EventView viewOf(const Event& event) {
    using enum EventView::State;
    return {event.number,
            event.text,
            event.error.empty() ? event.outcome : event.error,
            event.undoneBy != nullptr ? Undone
            : event.error.empty()     ? Done
                                      : Failed,
            event.hasEffects(),
            event.lossOfRecord()};
}

bool isUsersVariable(const Tools& tools, const Symbol& symbol) {
    return !tools.systemVariables.contains(valueOf(symbol)) && !symbol.isPrivate && symbol.value != NOBIND &&
           topValue(valueOf(symbol)) != NOBIND;
}

void groupByKind(std::vector<Item>& items) {
    std::ranges::stable_sort(items, {}, [](const Item& item) { return std::ranges::find(Item::kinds, item.kind); });
}

ItemGroup groupOfFile(Value file, std::set<Item>& listed) {
    ItemGroup group;
    group.title = titleOfFile(file);
    group.detail = pathOfFile(file);
    group.file = spelling(file);
    group.hasChanges = changesIn(file) != NIL;
    group.takesNewCode = topValue("NEWDEFSFILE"_s) == file;
    std::set<Item> own;
    for (const Leaf& leaf : leavesOf(file)) {
        const std::optional<Item::Kind> kind = kindOfType(leaf.type);
        if (!kind || !leaf.form || leaf.isShadowed || !leaf.name.isSymbol()) continue;
        const Item item{*kind, spelling(leaf.name)};
        if (own.insert(item).second) group.items.push_back(item);
        if (leaf.isChanged) group.changed.insert(item);
    }
    groupByKind(group.items);
    listed.merge(own);
    return group;
}

ItemGroup groupOfUnfiled(const Tools& tools, const std::set<Item>& listed) {
    using enum Item::Kind;
    ItemGroup group;
    group.title = "Not in any file";
    group.isUnfiled = true;
    for (const Symbol* symbol : allSymbols()) {
        const Value name = valueOf(*symbol);
        const auto add = [&](Item::Kind kind) {
            if (Item item{kind, spelling(name)}; !listed.contains(item)) group.items.push_back(std::move(item));
        };
        if (isUserFunction(name)) add(Function);
        // One property list that leads back into itself must not hide everything else.
        if (symbol->properties)
            errorFrom([&] {
                if (editableOf("RECORDS"_s, name)) add(Record);
                if (editableOf("MACROS"_s, name)) add(Macro);
            });
        if (isUsersVariable(tools, *symbol)) add(Variable);
    }
    std::ranges::sort(group.items, {}, &Item::name);
    groupByKind(group.items);
    return group;
}

}  // namespace

QueryAnswer viewOf(const Masterscope::Answer& answer) {
    QueryAnswer view{describe(answer.value), {}, answer.lines, {}, std::nullopt};
    for (const Value name : elements(answer.value))
        view.names.push_back(name.isSymbol() ? spelling(name) : describe(name));
    for (const Masterscope::Place& place : answer.places)
        view.places.push_back({spelling(place.function), place.path, place.code});
    return view;
}

std::vector<EventView> Session::events(const std::string& search, std::size_t most) const {
    const Text wanted = upperCase(fromUtf8(search));
    const Events& all = tools_->assistant.mainHistory().events;
    std::vector<EventView> views;
    for (auto event = all.rbegin(); event != all.rend() && views.size() < most; ++event) {
        if (!(*event)->isFinished || (*event)->isQuery) continue;
        EventView view = viewOf(**event);
        if (wanted.empty() || upperCase(fromUtf8(view.text + "\n" + view.outcome)).find(wanted) != Text::npos)
            views.push_back(std::move(view));
    }
    std::reverse(views.begin(), views.end());
    return views;
}

std::vector<std::string> Session::changesOf(int event) const {
    constexpr std::size_t mostShown = 200;
    std::vector<std::string> lines;
    for (const Event* found : tools_->assistant.mainHistory().events) {
        if (found->number != event) continue;
        if (const auto error = errorFrom([&] { lines = describeChanges(*found, mostShown); })) lines = {*error};
    }
    return lines;
}

std::vector<ItemGroup> Session::items() const {
    std::vector<ItemGroup> groups;
    errorFrom([&] {
        std::set<Item> listed;
        for (const Value file : elements(reverse(loadedFiles())))
            errorFrom([&] { groups.push_back(groupOfFile(file, listed)); });
        groups.push_back(groupOfUnfiled(*tools_, listed));
        if (groups.back().items.empty()) groups.pop_back();
        Index& index = tools_->masterscope.index();
        index.readEarlierPaths();
        for (const auto& [path, functions] : index.readFiles()) {
            ItemGroup group;
            group.title = utf8Name(rootNameOf(path)) + " (not loaded)";
            group.detail = path;
            for (const Value name : functions) {
                if (index.fileOf(name) == path) group.items.push_back({Item::Kind::Function, spelling(name)});
            }
            if (!group.items.empty()) groups.push_back(std::move(group));
        }
    });
    return groups;
}

std::optional<Item> Session::itemNamed(const std::string& name) const {
    std::optional<Item> found;
    errorFrom([&] {
        for (const Value symbol : {symbolNamed(name), upperCaseWord(symbolNamed(name))}) {
            using enum Item::Kind;
            if (!found && tools_->masterscope.index().sourceOf(symbol)) found = {Function, spelling(symbol)};
            for (const Item::Kind kind : {Macro, Record, Variable}) {
                const Item item{kind, spelling(symbol)};
                if (!found && editableOf(typeOf(item.kind), symbol)) found = item;
            }
        }
    });
    return found;
}

QueryAnswer Session::ask(const QueryRequest& query) const {
    QueryAnswer answer;
    const auto error = errorFrom([&] {
        const Value words = inputFor(query);
        answer = viewOf(tools_->masterscope.ask(isWord(car(words), ".") ? cdr(words) : words));
    });
    answer.error = error;
    return answer;
}

std::string Session::wordsOf(const QueryRequest& query) const { return textFor(query); }

GraphAnswer Session::callGraph(const std::string& function, int depth) const {
    GraphAnswer answer;
    answer.error = errorFrom([&] {
        answer.graph = callGraphAround(
            tools_->masterscope.index(),
            symbolNamed(itemNamed(function).value_or(Item{Item::Kind::Function, function}).name), depth);
        layOut(answer.graph);
    });
    return answer;
}

std::vector<std::pair<std::string, std::string>> Session::exampleTitles() {
    std::vector<std::pair<std::string, std::string>> titles;
    for (const Example& example : examples()) titles.emplace_back(example.name(), example.title());
    return titles;
}

bool Session::changesThings(const std::string& query) {
    const Text text = upperCase(fromUtf8(query));
    const TextView words = TextView(text).substr(std::min(text.find_first_not_of(U". "), text.size()));
    const bool renames = words.starts_with(U"RENAME ") && words.find(U" TO ") != TextView::npos;
    return renames || words.starts_with(U"EDIT ") || words.starts_with(U"FOR ");
}

}  // namespace reprise
