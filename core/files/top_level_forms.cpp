#include "core/files/top_level_forms.h"

#include <filesystem>

#include "core/files/file_contents.h"
#include "core/files/source_file.h"
#include "core/memory/barrier.h"
#include "core/memory/fingerprint.h"
#include "core/memory/properties.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

Value keptForms(Value file) { return getProperty(file, "FILEFORMS"_s); }
Value keyOnDisk(Value form) { return Value::small(fingerprintOf(form)); }

}  // namespace

Value topLevelFormsMentioning(Value file, Value name) {
    std::error_code ignored;
    if (!isPlainFile(file) || !getProperty(file, "FILESTATE"_s) || !std::filesystem::exists(pathOfFile(file), ignored))
        return NIL;
    SourceFile source(pathOfFile(file));
    while (const auto form = source.next()) {
        const Value key = keyOfForm(form->value);
        const bool definesCode = key != form->value && car(key) != "VARS"_s;
        if (definesCode || !occursIn(name, form->value) || assoc(keyOnDisk(form->value), keptForms(file))) continue;
        // Knowing of the form is no change, and must outlast an UNDO that follows a save.
        const Unobserved unobserved;
        putProperty(file, "FILEFORMS"_s, cons(cons(keyOnDisk(form->value), form->value), keptForms(file)));
    }
    ListBuilder forms;
    for (const Value entry : elements(keptForms(file))) {
        if (occursIn(name, cdr(entry))) forms.add(cdr(entry));
    }
    return forms.list();
}

Value currentTopLevelForm(Value file, Value form) {
    const Value entry = keptForms(file) ? assoc(keyOnDisk(form), keptForms(file)) : NIL;
    return entry && !equal(cdr(entry), form) ? cdr(entry) : form;
}

bool hasChangedTopLevelForms(Value file) {
    for (const Value entry : elements(keptForms(file))) {
        if (car(entry) != keyOnDisk(cdr(entry))) return true;
    }
    return false;
}

void noteTopLevelFormsOnDisk(Value file) {
    for (const Value entry : elements(keptForms(file))) setCar(entry, keyOnDisk(cdr(entry)));
}

}  // namespace reprise
