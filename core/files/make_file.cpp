// MAKEFILE, and the functions that resources/lisp/package.lisp needs.
#include <filesystem>
#include <ostream>

#include "core/files/file_contents.h"
#include "core/files/file_stream.h"
#include "core/files/file_text.h"
#include "core/files/files.h"
#include "core/files/top_level_forms.h"
#include "core/forms/products.h"
#include "core/library/arguments.h"
#include "core/library/file_names.h"
#include "core/library/safe_writing.h"
#include "core/memory/properties.h"

namespace reprise {
namespace {

bool exists(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored);
}

std::string withLineEndsOf(const std::string& oldBytes, const std::string& text) {
    if (oldBytes.find("\r\n") == std::string::npos) return text;
    std::string converted;
    for (const char character : text) converted += character == '\n' ? "\r\n" : std::string{character};
    return converted;
}

void requireUntouched(Value file, const std::string& path, const std::string& source) {
    if (!exists(path) || (path == source && isAsLeft(file, path))) return;
    fail(ErrorKind::FileWontOpen, intern(path),
         "The file {} {}, and has not been written over. LOAD it to take what it has, or give MAKEFILE the option "
         "OVERWRITE, which keeps a backup",
         path,
         path == source && getProperty(file, "FILESTATE"_s) ? "has changed on disk since it was read"
                                                            : "exists but was not loaded");
}

/// Compiling is automatic and there is one layout, so the IRM's options about those ask for nothing more.
void checkFileOptions(Value options) {
    const Value accepted = list("OVERWRITE"_s, "NEW"_s, "REMAKE"_s, "FAST"_s, "NOCLISP"_s, "C"_s, "RC"_s, "F"_s, "S"_s,
                                "ST"_s, "STF"_s, NIL);
    for (const Value option : elements(options.isCons() ? options : list(options))) {
        if (!memb(option, accepted)) failExpected(option, "an option that Reprise provides, such as OVERWRITE");
    }
}

Value makeFile(Value name, Value options) {
    checkFileOptions(options);
    const Value known = fileNamed(name);
    if (!isPlainFile(known) && !topValue(intern(utf8Name(known) + "COMS")).isCons()) {
        fail(ErrorKind::IllegalArgument, name,
             "Nothing is in the file {0} yet. Use ADDTOFILE, or set {0}COMS to its commands", describe(known));
    }
    const Value file = noticeFile(name);
    const std::string source = pathOfFile(file);
    const std::string path =
        upperCase(fromUtf8(pathOf(name))) == nameOf(file) ? source : utf8Name(exactFullNameOf(pathOf(name)));
    if (path.find("\uFFFD") != std::string::npos && !exists(path)) {
        fail(ErrorKind::FileWontOpen, name,
             "The name of {} is not UTF-8, so it cannot be saved under it. Give MAKEFILE another", path);
    }
    if (!memb("OVERWRITE"_s, options.isCons() ? options : list(options))) requireUntouched(file, path, source);
    for (const Value function : elements(isPlainFile(file) ? NIL : functionsOfFile(file))) {
        if (spellOutProducts(function) > 0)
            announce(fmt::format("In {}, * is now written TIMES, since in a file with a header it would be a comment.",
                                 describe(function)));
    }
    std::optional<SourceFile> old;
    if (exists(source) && getProperty(file, "FILESTATE"_s)) old.emplace(source);
    SourceFile* const before = old ? &*old : nullptr;
    const std::string bytes =
        isPlainFile(file) ? withLineEndsOf(old ? readWholeFile(source) : "", toUtf8(patchedPlainText(file, before)))
                          : toUtf8(textWithHeader(file, before));
    replaceFile(
        path, [&](std::ostream& output) { output << bytes; }, path + "~");
    // UNDO cannot take the writing back, so it must not take back the knowledge of it either.
    const Unobserved unobserved;
    noteTopLevelFormsOnDisk(file);
    noteAgreement(file, path);
    return fullNameOf(path);
}

const Declaration makeFileRows[] = {
    {"MAKEFILE", "FILE OPTIONS",
     "Writes a file from memory, keeping the old one as FILE~. The option OVERWRITE writes over changes on disk; NEW, "
     "REMAKE, FAST, C and RC have no effect.",
     makeFile, further("REPRINTFNS !SOURCEFILE")},
    {"FILECHANGES", "FILE TYPE",
     "What has changed in a file since it was read or written: by type, or the names of one type.",
     [](Value name, Value type) {
         const Value changes = changesIn(fileNamed(name));
         return type ? cdr(assoc(type, changes)) : changes;
     }},
    {"\\ROOTNAME", "FILE", "", fileNamed},
    {"\\NOTICEFILE", "FILE", "", noticeFile},
};

}  // namespace

void definePackageBuiltins() {
    defineBuiltins("File package", makeFileRows);
    defineVariable("CHANGEMARKS"_s, NIL);
    defineVariable("NEWDEFSFILE"_s, NIL);
}

}  // namespace reprise
