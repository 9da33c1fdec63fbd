#include "core/files/clashes.h"

#include <fmt/format.h>

#include <filesystem>

#include "core/eval/machine.h"
#include "core/files/disk_changes.h"
#include "core/files/file_contents.h"
#include "core/memory/equality.h"
#include "core/memory/properties.h"
#include "core/syntax/stream.h"

namespace reprise {
namespace {

Value shadowedEntry(Value file, Value key) {
    for (const Value entry : elements(file.isSymbol() ? getProperty(file, "FILESHADOWED"_s) : NIL)) {
        if (equal(car(entry), key)) return entry;
    }
    return NIL;
}

void addShadowed(Value file, Value key, Value form) {
    putProperty(file, "FILESHADOWED"_s, cons(list(key, form), getProperty(file, "FILESHADOWED"_s)));
}

Value presentForm(Value key) { return car(cdddr(callFilePackage("\\LEAF"_s, {car(key), cadr(key), NIL}))); }

bool holdsAsItsOwn(Value file, Value key, Value id) {
    const auto agreement = FileState(file).find(id);
    return agreement && agreement->inMemory && !shadowedEntry(file, key);
}

}  // namespace

std::optional<Value> shadowedForm(Value file, Value key) {
    const Value entry = shadowedEntry(file, key);
    return entry ? std::optional(cadr(entry)) : std::nullopt;
}

void unshadow(Value file, Value key) {
    if (const Value entry = shadowedEntry(file, key))
        putProperty(file, "FILESHADOWED"_s, without(entry, getProperty(file, "FILESHADOWED"_s)));
}

bool reviveShadowed(Value key) {
    for (const Value file : elements(loadedFiles())) {
        const Value form = shadowedForm(file, key).value_or(NIL);
        if (!form) continue;
        evaluate(form);
        unshadow(file, key);
        return true;
    }
    return false;
}

Value shadowedFormsOf(Value file) {
    ListBuilder forms;
    for (const Value entry : elements(getProperty(file, "FILESHADOWED"_s))) forms.add(cadr(entry));
    return forms.list();
}

void renameShadowed(Value file, Value type, Value old, Value fresh) {
    for (const Value entry : elements(getProperty(file, "FILESHADOWED"_s))) {
        const Value key = car(entry);
        if (!equal(itemForKey(key), list(type, old))) continue;
        unshadow(file, key);
        addShadowed(file, list(car(key), isMacroKey(key) ? list(fresh, cadr(cadr(key))) : fresh),
                    cadr(entry) ? withName(cadr(entry), fresh) : NIL);
    }
}

Clashes::Clashes(std::string path) : path_(std::move(path)), file_(knownFileAt(path_)) {}

Value Clashes::holdersOf(Value key) {
    const Value id = printOf(key);
    ListBuilder holders;
    for (const Value file : elements(loadedFiles())) {
        if (file != file_ && holdsAsItsOwn(file, key, id)) holders.add(file);
    }
    // What a file has been given and has not saved yet is found only by going through its commands, which is slow.
    const bool isCode = car(key) != "VARS"_s || nameOf(cadr(key)).ends_with(U"COMS");
    if (holders.list() || !isCode || FileState(file_).find(id)) return holders.list();
    if (!unsavedHolders_) {
        unsavedHolders_.emplace();
        for (const Value file : elements(without(file_, loadedFiles()))) {
            for (const Leaf& leaf : file.isSymbol() ? leavesOf(file) : RootedVector<Leaf>()) {
                if (leaf.isChanged && leaf.isFromMemory) unsavedHolders_->emplace(leaf.id, file);
            }
        }
    }
    for (auto [holder, end] = unsavedHolders_->equal_range(id); holder != end; ++holder) {
        if (!shadowedEntry(holder->second, key)) holders.add(holder->second);
    }
    return holders.list();
}

void Clashes::shadow(Value holder, Value key, Value form, bool isWorthTelling) {
    addShadowed(holder, key, form);
    // A definition that has only moved from one file to another, as in another branch, is no clash.
    if (isWorthTelling && !hasChangedOnDisk(holder))
        namesByWinnerAndLoser_[{path_, pathOfFile(holder)}].push_back(describe(nameInKey(key)));
}

void Clashes::beforeDefining(const Piece& piece) {
    if (!piece.isDefinition() || givingOf(piece.form) == Giving::Default) return;
    if (file_) unshadow(file_, piece.key);
    const Value present = presentForm(piece.key);
    // Scripts set the same variables all the time, and files repeat one another's declarations.
    const bool isWorthTelling =
        present && car(piece.form) != "SETQ"_s &&
        (car(piece.key) == "FNS"_s || printOf(inStyleOf(piece.form, present)) != printOf(piece.form));
    for (const Value holder : elements(present ? holdersOf(piece.key) : NIL))
        shadow(holder, piece.key, present, isWorthTelling);
}

void Clashes::afterDefining(Value key) {
    if (file_) unshadow(file_, key);
    for (const Value file : elements(without(file_, loadedFiles()))) {
        if (holdsAsItsOwn(file, key, printOf(key))) shadow(file, key, NIL, true);
    }
}

void Clashes::yieldToInnerFiles(Value file, const Values& keys) {
    for (const Value key : keys) {
        for (const Value other : elements(car(key) == "VARS"_s ? NIL : without(file, loadedFiles()))) {
            if (shadowedEntry(file, key) || !holdsAsItsOwn(other, key, printOf(key))) continue;
            addShadowed(file, key, NIL);
            namesByWinnerAndLoser_[{pathOfFile(other), path_}].push_back(describe(nameInKey(key)));
        }
    }
}

void Clashes::tell() const {
    constexpr std::size_t mostNamed = 10;
    for (const auto& [files, names] : namesByWinnerAndLoser_) {
        const auto titleOf = [](const std::string& path) {
            const Value file = knownFileAt(path);
            return file ? titleOfFile(file) : std::filesystem::path(path).filename().string();
        };
        const auto named = std::span(names).first(std::min(names.size(), mostNamed));
        announce(fmt::format(
            "Both {0} and {1} define {2}{3}. Each file keeps its own; memory has what {0} says, and edits go there.",
            titleOf(files.first), titleOf(files.second), fmt::join(named, ", "),
            names.size() > mostNamed ? fmt::format(" and {} more", names.size() - mostNamed) : ""));
    }
}

}  // namespace reprise
