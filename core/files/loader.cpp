#include "core/files/loader.h"

#include <filesystem>

#include "core/base/native_stack.h"
#include "core/eval/machine.h"
#include "core/eval/stack.h"
#include "core/eval/translator.h"
#include "core/files/file_text.h"
#include "core/files/files.h"
#include "core/forms/products.h"
#include "core/forms/sealing.h"
#include "core/library/arguments.h"
#include "core/library/file_names.h"
#include "core/memory/definitions.h"
#include "core/memory/properties.h"
#include "core/memory/trees.h"
#include "core/syntax/opaque.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

namespace fs = std::filesystem;

/// Calls `visit` with each form of a DECLARE: that is meant for loading, and its position in the list.
template <class Visit>
void forLoadedForms(Value declaration, Visit visit) {
    bool loads = true;
    std::size_t position = 0;
    Value before;
    for (const Value item : elements(declaration)) {
        if (item == "DONTEVAL@LOAD"_s || item == "DOEVAL@LOAD"_s || item == "EVAL@LOAD"_s)
            loads = item != "DONTEVAL@LOAD"_s;
        const bool isCondition = before.isSymbol() && nameOf(before).ends_with(U"WHEN");
        if (before == "EVAL@LOADWHEN"_s) loads = evaluate(item) != NIL;
        if (loads && item.isCons() && !isCondition) visit(item, position);
        before = item;
        ++position;
    }
}

/// A function of the user's that is called RECORD or CONSTANTS is not what MAKEFILE meant. Advice still applies.
Value withOriginalNotation(Value form) {
    const Builtin* builtin = car(form).isSymbol() ? symbolOf(car(form)).builtin : nullptr;
    const bool isHidden =
        builtin != nullptr && builtin->has(Trait::FileNotation) && definitionOf(car(form)) != Value(builtin);
    return isHidden ? cons(original(car(form)), cdr(form)) : form;
}

/// While one exists, definitions are made as LOAD's argument LDFLG says.
class LoadFlag {
public:
    explicit LoadFlag(Value flag) {
        if (!memb(flag, list(NIL, T, "PROP"_s, "ALLPROP"_s, "SYSLOAD"_s)))
            failExpected(flag, "NIL, T, PROP, ALLPROP or SYSLOAD, as LDFLG must be");
        if (flag) binding_.emplace("DFNFLG"_s, flag == "SYSLOAD"_s ? T : flag);
    }

private:
    std::optional<ScopedBinding> binding_;
};

struct LoadOptions {
    LoadAs role = LoadAs::File;
    Value flag = NIL;
    bool printsValues = false;
};

class Load {
public:
    Load(const std::string& path, const LoadOptions& options)
        : path_(path),
          file_(path),
          options_(options),
          stopsAtFailure_(options.role == LoadAs::Script && !file_.hasHeader()) {
        report_.fullName = fullNameOf(path);
    }

    LoadReport run() {
        const LoadFlag flag(options_.flag);
        const ScopedBinding advice("\\LOADEDADVICE"_s, list(NIL));
        const ScopedBinding loading("\\LOADING"_s, cons(report_.fullName, symbolOf("\\LOADING"_s).value));
        const ScopedBinding header(headerFlag(), truth(file_.hasHeader()));
        // Medley's files have data after some forms, which those read for themselves.
        std::optional<ScopedBinding> input;
        if (file_.hasHeader()) input.emplace("*STANDARD-INPUT*"_s, &file_.stream());
        try {
            while (const auto form = file_.next()) {
                noteItems(form->value);
                loadForm(*form, form->value, {});
            }
        } catch (LispError&) {
            notice();
            if (!report_.failures.empty()) announce(report_.summary());
            throw;
        }
        notice();
        return report_;
    }

private:
    void loadForm(const SourceFile::Form& outer, Value form, const std::vector<std::size_t>& path) {
        if (!form.isCons() || isComment(form)) return;
        beforeDescending();
        const auto loadPart = [&](Value part, std::size_t position) {
            std::vector<std::size_t> inner = path;
            inner.push_back(position);
            loadForm(outer, part, inner);
        };
        try {
            if (car(form) == "DECLARE:"_s) return forLoadedForms(form, loadPart);
            if (car(form) != "DEFINEQ"_s || !cddr(form) || !path.empty()) {
                const Value value = evaluate(file_.hasHeader() ? withOriginalNotation(form) : form);
                if (options_.printsValues) call("PRINT"_original, {value, T, T});
                return;
            }
            // One bad entry must not keep out the others.
            std::size_t position = 0;
            for (const Value entry : elements(cdr(form))) loadPart(list(car(form), entry), ++position);
        } catch (LispError& error) {
            if (error.place.empty()) error.place = file_.stream().place(file_.positionOf(outer, path));
            if (error.passesErrorset() || stopsAtFailure_) throw;
            report_.failures.push_back(error.message());
        }
    }

    /// A plain file holds what its forms define; a file with a header says for itself, unless it has no commands.
    void notice() {
        if (options_.flag == "SYSLOAD"_s) return putProperty(rootNameOf(path_), "SYSLOADED"_s, T);
        const Value file = noticeFile(report_.fullName);
        const bool hasCommands = file_.hasHeader() && topValue(intern(utf8Name(file) + "COMS")).isCons();
        hasCommands ? void(removeProperty(file, "FILEITEMS"_s))
                    : putProperty(file, "FILEITEMS"_s, cons("PLAIN"_s, items_.list()));
        removeProperty(file, "FILEFORMS"_s);
        noteAgreement(file, path_);
    }

    void noteItems(Value form) {
        for (const Value single : elements(car(form) == "DEFINEQ"_s ? singleForms(form) : list(form))) {
            const Value key = keyOfForm(single);
            const bool isMacro =
                key != single && car(key) == "PROPS"_s && memb(cadr(cadr(key)), list("MACRO"_s, "DMACRO"_s));
            if (key != single) items_.add(isMacro ? list("MACROS"_s, car(cadr(key))) : key);
        }
    }

    std::string path_;
    SourceFile file_;
    LoadOptions options_;
    bool stopsAtFailure_;
    LoadReport report_;
    ListBuilder items_;
};

LoadReport loadWith(Value name, const LoadOptions& options) {
    const std::string path = requireSourceFile(name);
    if (memb(fullNameOf(path), symbolOf("\\LOADING"_s).value))
        fail(ErrorKind::IllegalArgument, name, "The file {} loads itself", path);
    return Load(path, options).run();
}

Value load(Value name, Value flag, Value printsValues) {
    const LoadReport report = loadWith(name, {.flag = flag, .printsValues = printsValues != NIL});
    if (!report.failures.empty()) announce(report.summary());
    return report.fullName;
}

bool isLoaded(Value name) {
    const Value root = rootNameOf(pathOf(name));
    for (const Value loading : elements(symbolOf("\\LOADING"_s).value)) {
        if (rootNameOf(utf8Name(loading)) == root) return true;
    }
    return memb(root, loadedFiles()) || getProperty(root, "SYSLOADED"_s);
}

/// What a list among the names in FILESLOAD says of the files after it.
struct FilesOptions {
    void take(Value words) {
        for (const Value word : elements(words)) {
            if (memb(word, list("SYSLOAD"_s, "PROP"_s, "ALLPROP"_s))) flag = word;
            if (word == "NOERROR"_s) mayBeMissing = true;
        }
        const Value from = cdr(memb("FROM"_s, words));
        if (!from) return;
        // Medley's files name variables that only its own start-up sets.
        const bool isComputed = car(from) == "VALUEOF"_s;
        if (isComputed && isVariable(cadr(from)) && symbolOf(cadr(from)).value == NOBIND) return;
        const Value named = isComputed ? evaluate(cadr(from)) : car(from);
        // (FROM LISPUSERS) means the folders on LISPUSERSDIRECTORIES, if that has a value.
        const Value listed = isVariable(named) ? topValue(intern(utf8Name(named) + "DIRECTORIES")) : NIL;
        folders = listed.isCons() ? listed : named.isCons() ? named : list(named);
    }

    Value flag;
    Value folders;
    bool mayBeMissing = false;
};

/// Looks where the options say, beside the file that is being loaded, in the current folder, and on DIRECTORIES.
Value findLibrary(Value name, Value folders) {
    const Value loading = car(symbolOf("\\LOADING"_s).value);
    const Value beside = loading ? list(makeString(fs::path(utf8Name(loading)).parent_path().string())) : NIL;
    const Value all = append(folders, append(beside, cons(makeString("."), symbolOf("DIRECTORIES"_s).value)));
    for (const Value folder : elements(all)) {
        for (const char* ending : {"", ".lisp"}) {
            const std::string path = pathOf(name) + ending;
            const auto found =
                fs::path(path).is_absolute() ? findExistingFile(path) : findInFolders(path, list(folder));
            if (found) return fullNameOf(*found);
        }
    }
    return NIL;
}

Value loadFiles(Value names) {
    FilesOptions options;
    ListBuilder loaded;
    ListBuilder missing;
    for (const Value name : elements(names)) {
        if (name.isCons()) options.take(name);
        if (name.isCons() || isLoaded(name)) continue;
        if (const Value found = findLibrary(name, options.folders)) {
            loaded.add(load(found, options.flag, NIL));
        } else if (!options.mayBeMissing) {
            missing.add(name);
        }
    }
    if (missing.list())
        fail(ErrorKind::FileNotFound, missing.list(), "These files were not found: {}", describe(missing.list()));
    return loaded.list();
}

Value readForms(Value name, Value table, Value endToken) {
    if (!endToken) endToken = "STOP"_s;
    ListBuilder forms;
    if (auto* stream = as<Stream>(name)) {
        for (Reader reader(inputStream(stream), readTableOf(table)); reader.hasMore();) {
            const Value form = reader.read();
            if (form == endToken) break;
            forms.add(form);
        }
        return forms.list();
    }
    SourceFile file(requireSourceFile(name), table, endToken);
    while (const auto form = file.next()) forms.add(form->value);
    return forms.list();
}

/// The definitions of a file, each as a form of its own.
Value definingForms(Value name) {
    ListBuilder found;
    const std::function<void(Value)> take = [&](Value form) {
        beforeDescending();
        for (const Value part : elements(car(form) == "DECLARE:"_s ? form : NIL)) take(part);
        for (const Value single : elements(singleForms(form))) {
            if (keyOfForm(single) != single) found.add(single);
        }
    };
    SourceFile file(requireSourceFile(name));
    while (const auto form = file.next()) take(form->value);
    return found.list();
}

Value formInFile(Value names, Value key) {
    for (const Value form : elements(names ? reverse(definingForms(car(names))) : NIL)) {
        if (equal(keyOfForm(form), key)) return form;
    }
    return NIL;
}

/// which: T | VARS | function of a form's first two elements | name | (name or editor's pattern...)
bool isAskedFor(Value form, Value which) {
    if (which == T) return true;
    if (which == "VARS"_s)
        return memb(car(form), list("RPAQ"_s, "RPAQQ"_s, "RPAQ?"_s, "CL:DEFVAR"_s, "CL:DEFPARAMETER"_s)) != NIL;
    if (isLambdaExpression(which)) return call(which, {car(form), cadr(form)}) != NIL;
    for (const Value one : elements(which.isCons() ? which : list(which))) {
        if (one.isCons() ? call("EDIT4E"_original, {one, form}) != NIL : one == car(form) || one == cadr(form))
            return true;
    }
    return false;
}

/// Evaluates what `which` asks for, other than definitions of functions.
void loadIfAskedFor(Value form, Value which) {
    if (!form.isCons() || isComment(form) || car(form) == "DEFINEQ"_s || car(keyOfForm(form)) == "FNS"_s) return;
    beforeDescending();
    const bool isWanted = isAskedFor(form, which);
    if (car(form) == "DECLARE:"_s) {
        forLoadedForms(form, [&](Value part, std::size_t) { loadIfAskedFor(part, isWanted ? T : which); });
    } else if (isWanted) {
        evaluate(form);
    }
}

Value loadFunctions(Value names, Value name, Value flag, Value others) {
    const LoadFlag definesAs(flag);
    const Value wanted = names == T || !names || names.isCons() ? names : list(names);
    if (!name && wanted.isCons()) {
        const Value holder = car(call("WHEREIS"_original, {car(wanted)}));
        if (!holder) fail(ErrorKind::FileNotFound, car(wanted), "No known file holds {}", describe(car(wanted)));
        name = intern(pathOfFile(holder));
    }
    ListBuilder loaded;
    for (const Value form : elements(definingForms(name))) {
        const Value key = keyOfForm(form);
        if (car(key) != "FNS"_s || (wanted != T && !memb(cadr(key), wanted))) continue;
        evaluate(form);
        loaded.add(cadr(key));
    }
    if (others) {
        SourceFile file(requireSourceFile(name));
        while (const auto form = file.next()) loadIfAskedFor(form->value, others);
    }
    ListBuilder missing;
    for (const Value function : elements(wanted)) {
        if (!memb(function, loaded.list())) missing.add(function);
    }
    return missing.list() ? cons(cons("NOT-FOUND:"_s, missing.list()), loaded.list()) : loaded.list();
}

const Declaration loaderRows[] = {
    {"\\FORMINFILE", "FILES KEY", "", formInFile},
    {"LOADFNS", "FNS FILE LDFLG VARS",
     "Defines just those functions of a file, or with T all, and returns their names. VARS picks other forms: T, "
     "VARS, or names and patterns.",
     loadFunctions},
    {"LOAD", "FILE LDFLG PRINTFLG",
     "Evaluates the forms of a file, and reports those that fail. LDFLG is a value for DFNFLG, or SYSLOAD to keep the "
     "file off FILELST; PRINTFLG prints each value.",
     load},
    {"LOAD?", "FILE LDFLG PRINTFLG", "LOAD, unless the file is loaded already.",
     [](Value name, Value flag, Value prints) { return isLoaded(name) ? NIL : load(name, flag, prints); }},
    {"FILESLOAD", "FILES...",
     "Loads those of the files that are not loaded yet. In a list of options, FROM, NOERROR, SYSLOAD, PROP and ALLPROP "
     "count; those about compiled files have no effect.",
     loadFiles, quoting | fileNotation},
    {"READFILE", "FILE RDTBL ENDTOKEN", "The list of a file's forms, up to STOP. Nothing is evaluated.", readForms},
    {"DECLARE:", "FORMS...", "Evaluates the forms, except those after DONTEVAL@LOAD.",
     [](Value forms) {
         forLoadedForms(forms, [](Value form, std::size_t) { evaluate(form); });
         return NIL;
     },
     quoting},
    {"READBITMAP", "FILE", "Reads a bitmap in the old notation, as an opaque object.",
     [](Value file) -> Value {
         return make<Opaque>(U"#Y", list(Reader(inputStream(file), standardTable(Dialect::OldFile)).read()));
     }},
};

}  // namespace

std::string LoadReport::summary() const {
    constexpr std::size_t mostShown = 20;
    std::string text = fmt::format("{} {} failed; the rest of the file is loaded.", failures.size(),
                                   failures.size() == 1 ? "form" : "forms");
    for (std::size_t index = 0; index < std::min(failures.size(), mostShown); ++index) text += "\n  " + failures[index];
    if (failures.size() > mostShown) text += fmt::format("\n  ... and {} more.", failures.size() - mostShown);
    return text;
}

LoadReport loadFile(Value name, LoadAs role) { return loadWith(name, {.role = role}); }

void defineLoaderBuiltins() {
    defineBuiltins("File package", loaderRows);
    defineVariable("FILELST"_s, NIL);
    defineVariable("\\LOADING"_s, NIL);
}

}  // namespace reprise
