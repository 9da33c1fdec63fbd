// The workspace, versions and files, as Lisp functions and as views.
#include <filesystem>

#include "core/editor/editable.h"
#include "core/files/disk_changes.h"
#include "core/files/file_stream.h"
#include "core/forms/differences.h"
#include "core/forms/pretty_printer.h"
#include "core/library/arguments.h"
#include "core/library/file_names.h"
#include "core/memory/trees.h"
#include "history/undo.h"
#include "ide/session/session.h"
#include "ide/session/tools.h"

namespace reprise {
namespace {

Store& storeOf(Tools& tools) {
    if (!tools.workspace)
        fail(ErrorKind::IllegalArgument, NIL,
             "Versions are kept in a workspace, and there is none. Start with --workspace PATH");
    return tools.workspace->store();
}

Value versionOf(Tools& tools, Value name, std::int64_t number, Value type) {
    return Versions::version(storeOf(tools), name, Versions::kindFor(requireSymbol(name), type), number);
}

Value listVersions(Tools& tools, Value name, Value type) {
    std::size_t number = 0;
    for (const Version& version :
         Versions::versionsOf(storeOf(tools), name, Versions::kindFor(requireSymbol(name), type))) {
        Event event;
        event.number = version.event;
        event.text = version.cause;
        announce(fmt::format("{:3}  {}  {}", ++number, version.date, describeEvent(event)));
    }
    return Value::small(number);
}

Value restoreVersion(Tools& tools, Value name, Value number, Value type) {
    const Value definition = versionOf(tools, name, integerOr(number, -2), type);
    const bool isEditable = definition.isCons() && type != "ADVICE"_s && !isVast(definition);
    isEditable ? installEditable(type ? type : "FNS"_s, name, definition)
               : Versions::install(name, Versions::kindFor(name, type), definition);
    const auto text =
        isEditable ? Versions::textOfVersion(storeOf(tools), name, Versions::kindFor(name, type), integerOr(number, -2))
                   : std::nullopt;
    if (text) {
        adoptText(keyWithText(type ? type : "FNS"_s, name), {text->text, text->notation});
        tools.workspace->noteNewText(keyWithText(type ? type : "FNS"_s, name));
    }
    return name;
}

/// Each is put in a list of its own, so that anything can be compared.
std::vector<Difference> differencesOf(Value before, Value after) {
    return isVast(before) || isVast(after) ? std::vector<Difference>() : differencesBetween(list(before), list(after));
}

Value compareVersions(Tools& tools, Args all) {
    const Value before = versionOf(tools, all[0], integerOr(all[1], -2), all[3]);
    const Value after = versionOf(tools, all[0], integerOr(all[2], -1), all[3]);
    const std::vector<Difference> differences = differencesOf(before, after);
    for (const Difference& difference : differences) {
        for (const Value old : elements(elementsOf(list(before), difference.before)))
            announce("- " + toUtf8(prettyText(old, {.column = 2})));
        for (const Value fresh : elements(elementsOf(list(after), difference.after)))
            announce("+ " + toUtf8(prettyText(fresh, {.column = 2})));
    }
    return Value::small(differences.size());
}

Value sysout(Tools& tools, Value file) {
    std::error_code ignored;
    if (!file && !tools.workspace)
        fail(ErrorKind::IllegalArgument, NIL,
             "There is no workspace to save. Give SYSOUT a file, or start with --workspace PATH");
    // SQLite gives a meaning of its own to some names, but to none that is absolute.
    const std::string path = file ? realPathOf(pathOf(file)) : "";
    if (tools.workspace && (!file || std::filesystem::equivalent(path, tools.workspace->store().path(), ignored))) {
        tools.workspace->save();
        if (!tools.workspace->isSound())
            fail(ErrorKind::FileWontOpen, NIL, "The workspace cannot be written. Give SYSOUT another file");
        return intern(tools.workspace->store().path());
    }
    tools.workspace ? tools.workspace->saveAs(path)
                    : Workspace::saveMemoryAs(path, tools.assistant, tools.systemVariables);
    reportOutsideEffect("wrote the file " + utf8Name(fullNameOf(path)));
    return intern(path);
}

void addPaths(const ElementRun& run, std::vector<Path>& paths) {
    for (std::size_t index = 0; index < run.count; ++index) paths.emplace_back(run.path).push_back(run.first + index);
}

Comparison comparisonOf(Value before, Value after) {
    Comparison comparison{{toUtf8(prettyText(before)), {}}, {toUtf8(prettyText(after)), {}}};
    for (const Difference& difference : differencesOf(before, after)) {
        addPaths(difference.before, comparison.before.differing);
        addPaths(difference.after, comparison.after.differing);
    }
    return comparison;
}

void noteConflicts(Value file, ChangedFile& changed) {
    const DiskChanges changes(file, withUnsavedText(file, readWholeFile(pathOfFile(file))).text);
    for (const Conflict& conflict : changes.conflicts()) {
        Comparison versions =
            conflict.mine && conflict.theirs ? comparisonOf(conflict.mine, conflict.theirs) : Comparison();
        const auto [mine, theirs] = changes.textsOf(conflict);
        versions.before.text = toUtf8(mine);
        versions.after.text = toUtf8(theirs);
        changed.conflicts.push_back({spelling(conflict.name), std::move(versions)});
    }
}

}  // namespace

std::vector<ChangedFile> Session::changesOnDisk(const std::vector<std::string>& files) const {
    std::vector<ChangedFile> all;
    for (const std::string& name : files) {
        ChangedFile changed{name, name, {}, {}};
        bool hasChanged = false;
        changed.problem = errorFrom([&] {
            const Value file = symbolNamed(name);
            changed.title = titleOfFile(file);
            std::error_code ignored;
            if (FileState(file).exists() && !std::filesystem::exists(pathOfFile(file), ignored))
                fail(ErrorKind::FileNotFound, file,
                     "{} is no longer on disk. Its definitions are still here, and (MAKEFILE '{}) writes it again",
                     changed.title, name);
            hasChanged = hasChangedOnDisk(file);
            if (hasChanged) noteConflicts(file, changed);
        });
        if (hasChanged || changed.problem) all.push_back(std::move(changed));
    }
    return all;
}

void defineWorkspaceBuiltins(Tools& tools) {
    const auto define = [](const Declaration& declaration, std::function<Value(Args)> body) {
        defineClosure("Workspace", declaration, std::move(body));
    };
    define({"SYSOUT",
            "FILE",
            "Writes everything as the workspace FILE, keeping a copy of one that is there; with none, makes sure of "
            "the open one.",
            {}},
           [&tools](Args all) { return sysout(tools, all[0]); });
    define({"VERSIONS",
            "NAME TYPE",
            "Lists the versions of a function, or of MACROS, RECORDS or ADVICE; returns how many.",
            {}},
           [&tools](Args all) { return listVersions(tools, all[0], all[1]); });
    define({"GETVERSION", "NAME N TYPE", "Version N, from 1, or from the latest if negative.", {}},
           [&tools](Args all) { return versionOf(tools, all[0], integerOr(all[1], -1), all[2]); });
    define({"COMPAREVERSIONS",
            "NAME OLD NEW TYPE",
            "Prints the expressions in which two versions differ; by default the last two.",
            {}},
           [&tools](Args all) { return compareVersions(tools, all); });
    define({"RESTOREVERSION", "NAME N TYPE", "Installs version N; by default the one before the latest.", {}},
           [&tools](Args all) { return restoreVersion(tools, all[0], all[1], all[2]); });
}

void Tools::showKeeping() {
    frontEnd.showKeeping(workspace && workspace->isSound() ? Keeping::Saved : Keeping::NotKept);
}

Opening Session::openWorkspace(const std::string& path) {
    Opening opening;
    opening.refusal = errorFrom([&] {
        tools_->workspace.emplace(realPathOf(path), tools_->assistant, tools_->systemVariables);
        tools_->workspace->tell = [this](const std::string& problem) { tools_->frontEnd.showWarning(problem); };
        opening = tools_->workspace->load();
    });
    tools_->showKeeping();
    return opening;
}

bool Session::isWorkKept() const { return tools_->workspace && tools_->workspace->isSound(); }

bool Session::closeWorkspace() {
    if (!tools_->workspace) return true;
    tools_->workspace->close();
    const bool isKept = tools_->workspace->isSound();
    tools_->workspace.reset();
    return isKept;
}

std::string Session::setting(const std::string& key) const {
    std::string value;
    if (tools_->workspace) errorFrom([&] { value = tools_->workspace->setting("window " + key); });
    return value;
}

bool Session::saveSetting(const std::string& key, const std::string& value) const {
    return tools_->workspace && tools_->workspace->saveSetting("window " + key, value);
}

std::vector<Version> Session::versionsOf(const Item& item) const {
    std::vector<Version> versions;
    errorFrom([&] {
        const Value name = symbolNamed(item.name);
        versions = Versions::versionsOf(storeOf(*tools_), name, Versions::kindFor(name, typeOf(item.kind)));
    });
    return versions;
}

Comparison Session::compareWithLatest(const Item& item, int version) const {
    Comparison comparison;
    const auto error = errorFrom([&] {
        const Value before = versionOf(*tools_, symbolNamed(item.name), version, typeOf(item.kind));
        const Value after = versionOf(*tools_, symbolNamed(item.name), -1, typeOf(item.kind));
        comparison = comparisonOf(before, after);
        const Value kind = Versions::kindFor(symbolNamed(item.name), typeOf(item.kind));
        for (const auto& [side, number] : {std::pair(&comparison.before, version), {&comparison.after, -1}}) {
            const auto own = Versions::textOfVersion(storeOf(*tools_), symbolNamed(item.name), kind, number);
            if (!own) continue;
            side->text = own->text;
            for (Path& path : side->differing) path = own->pathInText({path.begin() + 1, path.end()});
            if (item.kind == Item::Kind::Macro) side->differing.clear();
        }
    });
    if (error) comparison.before.text = *error;
    return comparison;
}

}  // namespace reprise
