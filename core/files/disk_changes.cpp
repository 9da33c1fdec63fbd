#include "core/files/disk_changes.h"

#include <fmt/format.h>

#include <filesystem>

#include <utility>
#include "core/eval/machine.h"
#include "core/files/clashes.h"
#include "core/files/definition_texts.h"
#include "core/files/file_stream.h"
#include "core/files/kept_forms.h"
#include "core/forms/merging.h"
#include "core/forms/pretty_printer.h"
#include "core/memory/definitions.h"
#include "core/memory/equality.h"
#include "core/memory/properties.h"

namespace reprise {
namespace {

void requireNoMarksOfGit(const ParsedFile& file) {
    const Text& text = file.contents().text();
    const std::size_t mark = text.starts_with(U"<<<<<<< ") ? 0 : text.find(U"\n<<<<<<< ");
    if (mark == Text::npos || text.find(U"\n>>>>>>> ", mark) == Text::npos) return;
    LispError error(ErrorKind::Syntax, NIL, "The file has the marks of an unfinished merge");
    error.place = file.source().stream().place(static_cast<std::int64_t>(mark + (text[mark] == U'\n' ? 1 : 0)));
    throw std::move(error);
}

bool isChosen(const Conflict& conflict, Value choice) {
    return choice == T || equal(choice, conflict.name) || member(conflict.name, choice);
}

std::string subjectOf(const Conflict& conflict) {
    return conflict.key ? describe(conflict.name) : describeForm(conflict.mine);
}

std::string namesOf(const Values& keys) {
    constexpr std::size_t mostNamed = 10;
    std::vector<std::string> names;
    for (const Value key : std::span(keys).first(std::min(keys.size(), mostNamed)))
        names.push_back(describe(nameInKey(key)));
    return fmt::format("{}{}", fmt::join(names, ", "),
                       keys.size() > mostNamed ? fmt::format(" and {} more", keys.size() - mostNamed) : "");
}

}  // namespace

bool hasChangedOnDisk(Value file) {
    const FileState state(file);
    std::error_code ignored;
    return state.exists() && std::filesystem::is_regular_file(pathOfFile(file), ignored) &&
           state.bytesOnDisk() != readWholeFile(pathOfFile(file));
}

MergedText withUnsavedText(Value file, const std::string& onDisk) {
    const FileState state(file);
    if (!state.hasUnsavedText()) return {onDisk};
    const std::string base = state.bytesOnDisk().value_or("");
    const std::string mine = state.bytes().value_or("");
    const MergedText merged = mergedStretches(paragraphsOf(base), paragraphsOf(mine), paragraphsOf(onDisk));
    const ParsedFile byForms(pathOfFile(file), merged.text);
    if (byForms.failure()) return {onDisk, true};
    // Within a form, only comments and layout are merged.
    const MergedText finer = merged.overlaps ? mergedByWords(base, mine, onDisk) : merged;
    if (finer.overlaps || !merged.overlaps) return merged;
    const ParsedFile byWords(pathOfFile(file), finer.text);
    return !byWords.failure() && printOf(byWords.root().value) == printOf(byForms.root().value) ? finer : merged;
}

DiskChanges::DiskChanges(Value file, const std::string& bytes, Occasion occasion)
    : file_(file),
      occasion_(occasion),
      disk_(pathOfFile(file), bytes),
      leaves_(leavesOf(file)),
      pending_(idsChangedIn(file)) {
    try {
        requireNoMarksOfGit(disk_);
        if (disk_.failure()) throw LispError(*disk_.failure());
    } catch (LispError& error) {
        error.advice += (error.advice.empty() ? "" : ". ") +
                        std::string("The file has changed on disk, and nothing has been taken from it");
        throw;
    }
    const FileState state(file);
    Ids seen;
    Ids prints;
    for (auto piece = disk_.pieces().rbegin(); piece != disk_.pieces().rend(); ++piece) {
        const Agreement read = agreementOn(*piece);
        prints.insert(read.onDisk);
        if (!seen.insert(read.id).second) continue;
        const Agreement before = state.find(read.id).value_or(Agreement{read.id, read.key, NIL, NIL, NIL, NIL});
        const bool isAsMemoryWas = !before.onDisk && before.inMemory == read.onDisk;
        if (before.onDisk != read.onDisk && !isAsMemoryWas && !(before.made && prints.contains(before.onDisk)))
            compare(before, &*piece);
    }
    std::ranges::reverse(conflicts_);
    noteEarlierSettings();
    for (const Agreement& before : state.all()) {
        const bool isStillMade = before.made && prints.contains(before.onDisk);
        if (isStillMade) made_.push_back(before);
        if (before.onDisk && !seen.contains(before.id) && !isStillMade) compare(before, nullptr);
    }
}

/// A variable may be set in several steps, of which only the last is in the file's state.
void DiskChanges::noteEarlierSettings() {
    const ParsedFile base(pathOfFile(file_), FileState(file_).bytes().value_or(""));
    std::unordered_map<Value, std::pair<Values, Values>, ValueHash> steps;
    for (const ParsedFile* file : {&base, &std::as_const(disk_)}) {
        for (const Piece& piece : file->pieces()) {
            if (car(piece.key) == "VARS"_s)
                (file == &base ? steps[printOf(piece.key)].first : steps[printOf(piece.key)].second)
                    .push_back(printOf(piece.form));
        }
    }
    for (const auto& [id, sides] : steps) {
        if (sides.second.size() > 1 && sides.first != sides.second && !pending_.contains(id)) changedThere_.insert(id);
    }
}

/// The form of a function in memory that no file has on disk as it is; or NIL.
Value DiskChanges::unsavedNamesake(Value key) const {
    if (occasion_ != Occasion::Merge || car(key) != "FNS"_s || !isUserFunction(cadr(key))) return NIL;
    const Value form = list("DEFINEQ"_s, list(cadr(key), definitionOf(cadr(key))));
    for (const Value file : elements(loadedFiles())) {
        const auto agreement = FileState(file).find(printOf(key));
        if (agreement && agreement->inMemory == printOf(form)) return NIL;
    }
    return form;
}

std::pair<Text, Text> DiskChanges::textsOf(const Conflict& conflict) const {
    const auto shown = [](Value form) { return form ? prettyText(form) : U"(* \"It has been taken out.\")"; };
    std::pair texts{shown(conflict.mine), shown(conflict.theirs)};
    if (disk_.kind() != FileKind::Plain || !conflict.key) return texts;
    const auto piece = std::ranges::find(disk_.pieces(), conflict.theirs, &Piece::form);
    if (piece != disk_.pieces().end()) texts.second = textOfPiece(disk_, *piece);
    const auto own = conflict.mine ? textOfDefinition(conflict.key) : std::nullopt;
    if (!own) return texts;
    const Value wanted = car(conflict.key) != "FNS"_s
                             ? conflict.mine
                             : list("DEFINEQ"_s, list(nameInKey(keyOfForm(conflict.mine, FileKind::Plain)),
                                                      functionDefinedBy(conflict.mine)));
    if (const auto updated = updatedText(*own, wanted)) texts.first = updated->text;
    return texts;
}

const Leaf* DiskChanges::leafWith(Value id) const {
    const auto found = std::ranges::find(leaves_, id, &Leaf::id);
    return found != leaves_.end() ? &*found : nullptr;
}

Value DiskChanges::myFormOf(const Agreement& before, const Piece* theirs) const {
    const Leaf* leaf = leafWith(before.id);
    const auto renamed = before.source ? std::ranges::find(leaves_, before.source, &Leaf::source) : leaves_.end();
    if (leaf == nullptr && renamed != leaves_.end()) leaf = &*renamed;
    const Value kept = cdr(assoc(before.onDisk, getProperty(file_, "FILEFORMS"_s)));
    if (leaf == nullptr) return before.inMemory ? NIL : kept;
    if (before.givenBy && kept && !leaf->isMarked) return kept;
    return theirs != nullptr && leaf->form ? inStyleOf(theirs->form, leaf->form) : leaf->form;
}

/// For something that has changed on disk.
void DiskChanges::compare(const Agreement& before, const Piece* theirs) {
    const Value form = theirs != nullptr ? theirs->form : NIL;
    const Value key = before.key ? before.key : theirs != nullptr && theirs->isDefinition() ? theirs->key : NIL;
    const Value namesake =
        key && form && !before.inMemory && !pending_.contains(before.id) ? unsavedNamesake(key) : NIL;
    const Value mine = namesake                       ? inStyleOf(form, namesake)
                       : pending_.contains(before.id) ? myFormOf(before, theirs)
                                                      : form;
    pending_.insert(before.id);
    if (printOf(mine) == printOf(form)) {
        pending_.erase(before.id);
        changedThere_.insert(before.id);
        if (key && !form && leafWith(before.id) != nullptr) removedThere_.push_back(key);
        return;
    }
    const Leaf* leaf = leafWith(before.id);
    if (leaf != nullptr && leaf->holdsCommands && theirs != nullptr && mergeCommands(*leaf, *theirs)) return;
    conflicts_.push_back({key ? nameInKey(key) : before.id, mine, form, before.id, key});
}

/// Two people who each add a function both change the commands, and both are right.
bool DiskChanges::mergeCommands(const Leaf& leaf, const Piece& theirs) {
    const ParsedFile base(pathOfFile(file_), FileState(file_).bytes().value_or(""));
    for (const Piece& piece : base.pieces()) {
        if (!equal(piece.key, leaf.key) || car(piece.form) != "RPAQQ"_s || car(theirs.form) != "RPAQQ"_s) continue;
        const Merged result = merged(caddr(piece.form), caddr(theirs.form), caddr(leaf.form), ListMeaning::Entries);
        if (!result.losesLaterChange) mergedCommands_.emplace_back(leaf.name, result.value);
        return !result.losesLaterChange;
    }
    return false;
}

bool DiskChanges::askWhetherMine(const Conflict& conflict) const {
    const auto [mine, theirs] = textsOf(conflict);
    announce(fmt::format("{} has changed both here and in {}.\nHere:\n{}\nOn disk:\n{}", subjectOf(conflict),
                         titleOfFile(file_), toUtf8(mine), toUtf8(theirs)));
    for (;;) {
        const Value answer = car(askForInput("Keep what is here, take what is on disk, or stop? (here/disk/stop) ")
                                     .value_or(list("STOP"_s)));
        if (isWord(answer, "HERE") || isWord(answer, "H")) return true;
        if (isWord(answer, "DISK") || isWord(answer, "D")) return false;
        if (isWord(answer, "STOP") || isWord(answer, "S"))
            fail(ErrorKind::FileWontOpen, file_, "Nothing has been taken from {}, or written to it",
                 titleOfFile(file_));
    }
}

void DiskChanges::decide(const MergeChoices& choices) {
    std::vector<std::string> undecided;
    ListBuilder names;
    for (const Conflict& conflict : conflicts_) {
        if (isChosen(conflict, choices.mine) || isChosen(conflict, choices.theirs)) continue;
        undecided.push_back(subjectOf(conflict));
        names.add(conflict.name);
    }
    if (names.list() && !terminal().isAttended) {
        fail(
            ErrorKind::FileWontOpen, file_,
            "The file {0} has changed on disk, and {1} {2} changed both there and here; it has been neither merged nor "
            "written. "
            "(MERGEFILES '{3} '{4}) keeps what is here, and (MERGEFILES '{3} NIL '{4}) takes what is on disk",
            pathOfFile(file_), fmt::join(undecided, ", "), undecided.size() == 1 ? "has" : "have", describe(file_),
            toUtf8(readableText(names.list())));
    }
    for (const Conflict& conflict : conflicts_) {
        const bool isNamedTheirs = choices.theirs != T && isChosen(conflict, choices.theirs);
        const bool isMine = memb(conflict.name, names.list()) ? askWhetherMine(conflict)
                                                              : isChosen(conflict, choices.mine) && !isNamedTheirs;
        (isMine ? keptMine_ : tookTheirs_).push_back(conflict);
    }
    for (const Conflict& conflict : tookTheirs_) {
        pending_.erase(conflict.id);
        changedThere_.insert(conflict.id);
        if (conflict.key && !conflict.theirs) removedThere_.push_back(conflict.key);
    }
    undefinesRemoved_ = occasion_ == Occasion::Revision || !takeWhetherRewrittenByProgram(pathOfFile(file_));
}

/// Values stay, since a running program may be using them.
void DiskChanges::takeAway(Value key) const {
    const bool isShadowed = shadowedForm(file_, key).has_value();
    unshadow(file_, key);
    if (isShadowed || !undefinesRemoved_ || reviveShadowed(key)) return;
    const Value item = itemForKey(key);
    if (car(item) == "VARS"_s || car(item) == "PROPS"_s) return;
    if (!without(file_, callFilePackage("WHEREIS"_s, {cadr(item), car(item)})))
        callFilePackage("\\UNDEFINE"_s, {cadr(item), car(item)});
}

void DiskChanges::prepare() {
    for (const Value key : removedThere_) takeAway(key);
    for (const auto& [variable, commands] : mergedCommands_)
        callFilePackage("\\SETOWNVALUE"_s, {file_, variable, commands});
    // What is taken from the disk is no longer to be changed.
    ListBuilder kept;
    const FileState state(file_);
    for (const Value entry : elements(getProperty(file_, "FILEFORMS"_s))) {
        const auto isReplaced = [&](Value id) { return state.find(id) && state.find(id)->onDisk == car(entry); };
        if (std::ranges::none_of(changedThere_, isReplaced)) kept.add(entry);
    }
    if (getProperty(file_, "FILEFORMS"_s)) putProperty(file_, "FILEFORMS"_s, kept.list());
}

/// Which functions a form makes is known only once it has run.
void DiskChanges::keepMyFunctions() const {
    for (const Leaf& leaf : leaves_) {
        if (leaf.type != "FNS"_s || !leaf.form || leaf.isShadowed || !pending_.contains(leaf.id)) continue;
        if (definitionOf(leaf.name) != functionDefinedBy(leaf.form))
            setDefinition(leaf.name, functionDefinedBy(leaf.form));
    }
    for (const Conflict& conflict : tookTheirs_) {
        const Value item = conflict.key ? itemForKey(conflict.key) : NIL;
        const Value myName = item && conflict.mine ? nameInKey(keyOfForm(conflict.mine, disk_.kind())) : conflict.name;
        if (!equal(myName, conflict.name))
            announce(
                fmt::format("{0} is back, as it is on disk. {1}, which it had been renamed to, stays as it is here.",
                            describe(conflict.name), describe(myName)));
        if (item && leafWith(conflict.id) == nullptr && conflict.theirs && !isPlainFile(file_))
            callFilePackage("ADDTOFILE"_s, {cadr(item), car(item), file_});
    }
}

RootedVector<Agreement> DiskChanges::madeBy(Value print) const {
    RootedVector<Agreement> found;
    std::ranges::copy_if(made_, std::back_inserter(found), [&](const Agreement& made) { return made.onDisk == print; });
    return found;
}

Value DiskChanges::itemsWith(const RootedVector<Agreement>& pieces) const {
    ListBuilder items;
    for (const Agreement& piece : pieces) {
        if (piece.key && !pending_.contains(piece.id)) items.add(itemForKey(piece.key));
    }
    for (const Leaf& leaf : leaves_) {
        if (pending_.contains(leaf.id)) items.add(itemForKey(leaf.key));
    }
    return items.list();
}

void DiskChanges::finish() const {
    for (const Conflict& conflict : keptMine_) {
        const bool hasSameName =
            conflict.key && conflict.mine && equal(keyOfForm(conflict.mine, disk_.kind()), conflict.key);
        const Value item = hasSameName ? itemForKey(conflict.key) : NIL;
        if (item && !shadowedForm(file_, conflict.key)) callFilePackage("ADDTOFILE"_s, {cadr(item), car(item), file_});
    }
    Values taken;
    Values gone;
    for (const Agreement& now : FileState(file_).all()) {
        if (now.key && now.onDisk && changedThere_.contains(now.id)) taken.push_back(now.key);
    }
    std::ranges::copy_if(removedThere_, std::back_inserter(gone), [&](Value key) {
        const auto now = FileState(file_).find(printOf(key));
        return !now || !now->onDisk;
    });
    if (occasion_ == Occasion::Revision || !undefinesRemoved_ || (taken.empty() && gone.empty())) return;
    announce(fmt::format("{} has changed on disk.{}{}", titleOfFile(file_),
                         taken.empty() ? "" : " Taken from it: " + namesOf(taken) + ".",
                         gone.empty() ? "" : " No longer in it: " + namesOf(gone) + "."));
}

}  // namespace reprise
