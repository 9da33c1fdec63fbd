// In format 1, FILESTATE is (fingerprint-of-the-bytes (id . fingerprint-of-the-leaf's-form)...), FILE may hold a link,
// and the items of a plain file lack the functions that DE, DEFINE or a PROGN has defined.
#include "core/files/earlier_files.h"

#include <filesystem>

#include "core/eval/stack.h"
#include "core/files/file_contents.h"
#include "core/files/file_stream.h"
#include "core/files/parsed_file.h"
#include "core/forms/products.h"
#include "core/library/file_names.h"
#include "core/memory/definitions.h"
#include "core/memory/properties.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

/// Before FILESTARS, a star could not multiply, and in a file with a header it still does not.
void noteStars(Value file) {
    const ScopedBinding header(headerFlag(), T);
    putProperty(file, "FILESTARS"_s, T);
    for (const Value function : elements(isPlainFile(file) ? NIL : functionsOfFile(file))) {
        if (isUserFunction(function)) noteOriginOfStars(function);
    }
}

void notePieces(Value file, FileState& state, const std::string& bytes) {
    const ParsedFile parsed(pathOfFile(file), bytes);
    for (const Piece& piece : parsed.pieces()) {
        Agreement agreement = agreementOn(piece);
        const auto known = state.find(agreement.id);
        agreement.inMemory = known ? known->inMemory : NIL;
        // A value that was dumped may have changes that are not saved yet, so it goes on following memory.
        if (agreement.isDumped()) agreement.givenBy = NIL;
        const Value name = cadr(piece.key);
        if (!known && isPlainFile(file) && car(piece.key) == "FNS"_s && !callFilePackage("WHEREIS"_s, {name})) {
            callFilePackage("ADDTOFILE"_s, {name, NIL, file});
            agreement.inMemory = printOf(list("DEFINEQ"_s, list(name, functionDefinedBy(piece.form))));
        }
        // Format 1 has no note of a renaming, which shows in a new function that is the old one but for its name.
        for (const Leaf& leaf :
             known&& car(piece.key) == "FNS"_s && !definitionOf(name) ? leavesOf(file) : RootedVector<Leaf>()) {
            if (leaf.type == "FNS"_s && !state.find(leaf.id) &&
                equal(substitute(list(cons(name, leaf.name)), functionDefinedBy(piece.form)), leaf.source()))
                agreement.source = leaf.source();
        }
        state.put(agreement);
    }
    state.setBytes(bytes);
}

void upgradeState(Value file, Value old) {
    const std::string path = realPathOf(pathOfFile(file));
    putProperty(file, "FILE"_s, list(intern(path)));
    FileState state = FileState::renewed(file);
    for (const Value pair : elements(cdr(old))) state.put({car(pair), NIL, cdr(pair), NIL, NIL, NIL});
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) return;
    const std::string bytes = readWholeFile(path);
    if (car(old) == Value::small(fingerprintOfBytes(bytes))) notePieces(file, state, bytes);
}

}  // namespace

void upgradeEarlierFiles() {
    for (const Value file : elements(loadedFiles())) {
        const Value state = file.isSymbol() ? getProperty(file, "FILESTATE"_s) : NIL;
        if (state && !getProperty(file, "FILESTARS"_s)) noteStars(file);
        if (state.isCons()) upgradeState(file, state);
    }
}

}  // namespace reprise
