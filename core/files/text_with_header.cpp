#include <unordered_map>

#include "core/base/errors.h"
#include "core/base/native_stack.h"
#include "core/eval/translator.h"
#include "core/files/file_contents.h"
#include "core/files/file_text.h"
#include "core/forms/pretty_printer.h"
#include "core/library/dates.h"
#include "core/memory/fingerprint.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

struct Piece {
    Value form;
    Value tags;
};

Text prettyForm(Value form, std::size_t column = 0) {
    return prettyText(form, {.column = column, .isCode = car(form) != "RPAQQ"_s, .dialect = Dialect::Interlisp});
}

void requireInterlispPackage(Value header) {
    for (const Value pair : alternateTails(cdr(header))) {
        const bool isOwn =
            upperCase(printName(cadr(pair))) == U"INTERLISP" || upperCase(printName(cadr(pair))) == U"IL";
        if (!printName(car(pair)).ends_with(U"PACKAGE") || isOwn) continue;
        fail(ErrorKind::IllegalArgument, NIL,
             "The file is in the package {}, and Reprise has no packages. Move the changed definitions to another file",
             describe(cadr(pair)));
    }
}

void addPieces(Value form, Value tags, RootedVector<Piece>& pieces) {
    beforeDescending();
    if (car(form) == "DEFINE-FILE-INFO"_s) requireInterlispPackage(form);
    if (memb(car(form), list("DEFINE-FILE-INFO"_s, "FILECREATED"_s, "PRETTYCOMPRINT"_s, "FILEMAP"_s))) return;
    if (car(form) != "DECLARE:"_s) {
        for (const Value single : elements(singleForms(form))) pieces.push_back({single, tags});
        return;
    }
    Value before;
    for (const Value item : elements(cdr(form))) {
        const bool isTag = !item.isCons() || (before.isSymbol() && nameOf(before).ends_with(U"WHEN"));
        isTag ? void(tags = append(tags, list(item))) : addPieces(item, tags, pieces);
        before = item;
    }
}

/// The leaves in their order, each followed by the old pieces that followed it and that no leaf ever stood for.
RootedVector<Piece> merged(Value file, const RootedVector<Piece>& old) {
    const RootedVector<Leaf> leaves = leavesOf(file);
    const auto wasLeaf = formerKeysOf(file);
    std::unordered_map<std::int64_t, std::size_t> leafWith;
    std::unordered_map<std::int64_t, std::size_t> lastOldWith;
    for (std::size_t index = 0; index < leaves.size(); ++index)
        leafWith.try_emplace(fingerprintOf(leaves[index].key), index);
    for (std::size_t index = 0; index < old.size(); ++index)
        lastOldWith[fingerprintOf(keyOfForm(old[index].form))] = index;
    std::vector<std::vector<std::size_t>> followers(leaves.size());
    for (std::size_t index = 0, latest = 0; index < old.size(); ++index) {
        const Value key = keyOfForm(old[index].form);
        if (const auto leaf = leafWith.find(fingerprintOf(key)); leaf != leafWith.end()) {
            latest = leaf->second;
        } else if (!wasLeaf(key)) {
            followers[latest].push_back(index);
        }
    }
    RootedVector<Piece> pieces;
    for (std::size_t index = 0; index < leaves.size(); ++index) {
        const Leaf& leaf = leaves[index];
        const auto before = lastOldWith.find(fingerprintOf(leaf.key));
        if (before != lastOldWith.end() && (!leaf.isChanged || !leaf.form)) {
            pieces.push_back({old[before->second].form, leaf.tags});
            if (leaf.isChanged)
                announce(describe(leaf.name) +
                         " is no longer defined, and stays in the file as it was. DELFROMFILES takes it out.");
        } else if (leaf.form) {
            pieces.push_back({requireWritable(leaf.form, leaf.name), leaf.tags});
        } else if (leaf.type == "FAILED"_s) {
            announce("Evaluating " + describe(leaf.name) + " fails, so nothing new was written for its command.");
        } else if (!wasLeaf(leaf.key) && memb(leaf.type, list("FNS"_s, "VARS"_s, "RECORDS"_s, "UNKNOWN"_s))) {
            announce(describe(leaf.name) +
                     (leaf.type == "UNKNOWN"_s ? " is no command that Reprise knows" : " is not defined") +
                     ", so nothing was written for it.");
        }
        for (const std::size_t follower : followers[index]) pieces.push_back(old[follower]);
    }
    return pieces;
}

}  // namespace

Value singleForms(Value form) {
    ListBuilder forms;
    if (car(form) == "DEFINEQ"_s) {
        for (const Value entry : elements(cdr(form))) forms.add(list(car(form), entry));
    } else if (car(form) == "PUTPROPS"_s && length(form) % 2 == 0) {
        for (const Value pair : alternateTails(cddr(form)))
            forms.add(list(car(form), cadr(form), car(pair), cadr(pair)));
    }
    return forms.list() ? forms.list() : list(form);
}

Value requireWritable(Value form, Value name) {
    if (readsBack(form)) return form;
    fail(ErrorKind::IllegalArgument, name,
         "{} is circular or vast, or holds something such as an array, which a source file cannot. Give it a form that "
         "makes "
         "the value, as in (VARS (X (ARRAY 9))). Nothing has been written",
         describe(name));
}

Text textWithHeader(Value file, SourceFile* old) {
    RootedVector<Piece> oldPieces;
    while (const auto form = old != nullptr ? old->next() : std::nullopt) addPieces(form->value, NIL, oldPieces);
    const Text name = prettyForm(file);
    Text text =
        U"(DEFINE-FILE-INFO :PACKAGE \"INTERLISP\" :READTABLE \"INTERLISP\" :BASE 10 :FORMAT :UTF-8)\n\n(FILECREATED "
        U"\"" +
        fromUtf8(dateText(std::time(nullptr), NIL)) + U"\" " + name + U")\n\n(PRETTYCOMPRINT " +
        prettyForm(intern(Text(nameOf(file)) + U"COMS")) + U")\n";
    Value tags;
    bool isInDefineq = false;
    const RootedVector<Piece> pieces = merged(file, oldPieces);
    for (const Piece& piece : pieces) {
        const bool isEntry = car(piece.form) == "DEFINEQ"_s && cdr(piece.form);
        const bool hasOtherTags = !equal(piece.tags, tags);
        if (isInDefineq && (!isEntry || hasOtherTags)) text += U")\n";
        if (hasOtherTags && tags) text += U")\n";
        if (hasOtherTags && piece.tags)
            text += U"\n(DECLARE%: " +
                    prettyText(piece.tags, {.isCode = false, .isTail = true, .dialect = Dialect::Interlisp}) + U"\n";
        if (isEntry && (!isInDefineq || hasOtherTags)) text += U"\n(DEFINEQ\n";
        const Value entry = cadr(piece.form);
        const bool isUsual = isEntry && length(entry) == 2 && !cddr(entry) && !isComment(entry);
        text += U"\n" +
                (isUsual ? U"(" + prettyForm(car(entry)) + U"\n  " + prettyForm(cadr(entry), 2) + U")"
                         : prettyForm(isEntry ? entry : piece.form)) +
                U"\n";
        tags = piece.tags;
        isInDefineq = isEntry;
    }
    return text + (isInDefineq ? U")\n" : U"") + (tags ? U")\n" : U"") + U"STOP\n";
}

}  // namespace reprise
