#include "core/files/file_contents.h"

#include <filesystem>
#include <unordered_map>

#include "core/clisp/record_declaration.h"
#include "core/eval/machine.h"
#include "core/eval/stack.h"
#include "core/files/file_stream.h"
#include "core/files/top_level_forms.h"
#include "core/forms/products.h"
#include "core/library/arguments.h"
#include "core/library/file_names.h"
#include "core/memory/barrier.h"
#include "core/memory/definitions.h"
#include "core/memory/fingerprint.h"
#include "core/memory/properties.h"
#include "core/memory/trees.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

Value callOwn(Value builtin, std::initializer_list<Value> arguments) {
    return call(symbolOf(builtin).builtin, arguments);
}

Value fingerprintOfFile(const std::string& path) { return Value::small(fingerprintOfBytes(readWholeFile(path))); }

std::unordered_map<std::int64_t, Value> formerState(Value file) {
    std::unordered_map<std::int64_t, Value> forms;
    for (const Value pair : elements(cdr(getProperty(file, "FILESTATE"_s)))) forms[toInt64(car(pair))] = cdr(pair);
    return forms;
}

}  // namespace

RootedVector<Leaf> leavesOf(Value file) {
    const auto former = formerState(file);
    const Value marks = topValue("CHANGEMARKS"_s);
    RootedVector<Leaf> leaves;
    for (const Value parts : elements(callOwn("\\FILELEAVES"_s, {file}))) {
        Leaf leaf{car(parts), cadr(parts), caddr(parts), car(cdddr(parts)), cadr(cdddr(parts))};
        const auto found = former.find(fingerprintOf(leaf.key));
        leaf.isChanged =
            found == former.end() ? leaf.form != NIL : found->second != Value::small(fingerprintOf(leaf.form));
        leaf.isChanged = leaf.isChanged || (marks && leaf.form && member(list(leaf.type, leaf.name), marks));
        leaves.push_back(leaf);
    }
    return leaves;
}

Value keyOfForm(Value form) {
    const Value head = car(form);
    if (head == "DEFINEQ"_s && isVariable(car(cadr(form)))) return list("FNS"_s, car(cadr(form)));
    if (!isVariable(cadr(form))) return form;
    if (head == "DEFUN"_s || head == "CL:DEFUN"_s) return list("FNS"_s, cadr(form));
    if (head == "DEFMACRO"_s || head == "CL:DEFMACRO"_s) return list("PROPS"_s, list(cadr(form), "MACRO"_s));
    if (head == "RPAQQ"_s || head == "RPAQ"_s) return list("VARS"_s, cadr(form));
    if (head == "PUTPROPS"_s && length(form) == 4) return list("PROPS"_s, list(cadr(form), caddr(form)));
    return isRecordType(head) ? list("RECORDS"_s, cadr(form)) : form;
}

std::function<bool(Value)> formerKeysOf(Value file) {
    return [former = formerState(file)](Value key) { return former.contains(fingerprintOf(key)); };
}

Value changesIn(Value file) {
    auto removed = formerState(file);
    ListBuilder byType;
    for (const Leaf& leaf : leavesOf(file)) {
        removed.erase(fingerprintOf(leaf.key));
        if (!leaf.isChanged) continue;
        if (!assoc(leaf.type, byType.list())) byType.add(list(leaf.type));
        if (leaf.name) nconc1(assoc(leaf.type, byType.list()), leaf.name);
    }
    if (hasChangedTopLevelForms(file) && !assoc("EXPRESSIONS"_s, byType.list())) byType.add(list("EXPRESSIONS"_s));
    return removed.empty() ? byType.list() : byType.add(list("REMOVED"_s)).list();
}

Value noticeFile(Value name) {
    const std::string path = pathOf(name);
    const Value file = fileNamed(name);
    if (!name || nameOf(file).empty()) failExpected(name, "a name for a file");
    if (!getProperty(file, "FILE"_s)) {
        putProperty(file, "FILE"_s, list(exactFullNameOf(path)));
        putProperty(file, "FILESTARS"_s, T);
        if (endingOf(path) == ".lisp" && !callOwn("\\COMSOF"_s, {file}))
            putProperty(file, "FILEITEMS"_s, list("PLAIN"_s));
    }
    if (!memb(file, loadedFiles())) setTopValue("FILELST"_s, cons(file, loadedFiles()));
    return file;
}

void noteStarsOfEarlierFiles() {
    const ScopedBinding header(headerFlag(), T);
    for (const Value file : elements(loadedFiles())) {
        if (!file.isSymbol() || !getProperty(file, "FILESTATE"_s) || getProperty(file, "FILESTARS"_s)) continue;
        putProperty(file, "FILESTARS"_s, T);
        for (const Value function : elements(isPlainFile(file) ? NIL : functionsOfFile(file))) {
            if (isUserFunction(function)) noteOriginOfStars(function);
        }
    }
}

void noteAgreement(Value file, const std::string& path) {
    ListBuilder state;
    state.add(fingerprintOfFile(path));
    for (const Leaf& leaf : leavesOf(file)) {
        state.add(cons(Value::small(fingerprintOf(leaf.key)), Value::small(fingerprintOf(leaf.form))));
        if (leaf.isChanged && topValue("CHANGEMARKS"_s) && leaf.name)
            callOwn("UNMARKASCHANGED"_s, {leaf.name, leaf.type});
    }
    putProperty(file, "FILE"_s, list(fullNameOf(path)));
    putProperty(file, "FILESTATE"_s, state.list());
}

bool isAsLeft(Value file, const std::string& path) {
    return car(getProperty(file, "FILESTATE"_s)) == fingerprintOfFile(path);
}

Value rootNameOf(const std::string& path) {
    const auto nameFor = [](const std::filesystem::path& part) { return intern(upperCase(fromUtf8(part.string()))); };
    const Value stem = nameFor(std::filesystem::path(path).stem());
    return isVariable(stem) ? stem : intern(utf8Name(stem) + ".LISP");
}

Value fileNamed(Value name) { return memb(name, loadedFiles()) ? name : rootNameOf(pathOf(name)); }
Value loadedFiles() { return topValue("FILELST"_s); }
Value functionsOfFile(Value file) { return callOwn("FILEFNSLST"_s, {file}); }
bool isPlainFile(Value file) { return getProperty(file, "FILEITEMS"_s) != NIL; }
std::string pathOfFile(Value file) { return toUtf8(printName(car(getProperty(file, "FILE"_s)))); }

void renameInFiles(Value type, Value old, Value fresh) {
    for (const Value file : elements(callOwn("\\REPLACEINFILES"_s, {old, type, list(fresh)}))) {
        const Value groups = getProperty(file, "FILERENAMES"_s);
        if (!isPlainFile(file) || memb(fresh, otherNamesIn(file, old))) continue;
        // This must outlast an UNDO that follows a save.
        const Unobserved unobserved;
        putProperty(file, "FILERENAMES"_s, cons(listStar(fresh, old, otherNamesIn(file, old)), groups));
    }
}

Value otherNamesIn(Value file, Value name) {
    for (const Value group : elements(getProperty(file, "FILERENAMES"_s))) {
        if (memb(name, group)) return without(name, group);
    }
    return NIL;
}

}  // namespace reprise
