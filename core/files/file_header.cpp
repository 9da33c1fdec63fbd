// A file map is (NIL group...), with a group (start end (name start . end)...) for each form that defines functions.
// Positions count bytes. The fourth element of FILECREATED is the position of the map.
#include "core/files/file_header.h"

#include <ctime>

#include "core/files/notation.h"
#include "core/library/dates.h"
#include "core/memory/equality.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

const Piece* pieceStartingWith(const ParsedFile& file, Value head) {
    const auto found = std::ranges::find(file.pieces(), head, [](const Piece& piece) { return car(piece.form); });
    return found != file.pieces().end() ? &*found : nullptr;
}

class MapMaker {
public:
    explicit MapMaker(const ParsedFile& file) : file_(file) {
        std::unordered_set<Value, ValueHash> listedAlone;
        for (const Value group : elements(cdr(cadr(fileMapIn(file))))) {
            if (car(group) == cadr(caddr(group))) listedAlone.insert(car(caddr(group)));
        }
        // Which definers Medley maps depends on its version, so the old map is the guide.
        for (const Piece& piece : file.pieces()) {
            if (piece.isDefinition() && givingOf(piece.form) == Giving::None && car(piece.form) != "PUTPROPS"_s &&
                car(piece.key) != "RECORDS"_s && listedAlone.contains(cadr(piece.form)))
                mappedDefiners_.insert(car(piece.form));
        }
        for (const TextNode& form : file.root().parts) addGroupsOf(form);
    }

    Value groups() const { return groups_.list(); }

private:
    Value placeOf(const TextNode& node) const {
        return cons(Value::small(file_.contents().byteOf(node.span.begin)),
                    Value::small(file_.contents().byteOf(node.span.end)));
    }

    void addGroupsOf(const TextNode& form) {
        ListBuilder entries;
        for (const TextNode& part : form.parts) {
            if (car(form.value) == "DECLARE:"_s) addGroupsOf(part);
            if (car(form.value) == "DEFINEQ"_s && isVariable(car(part.value)))
                entries.add(cons(car(part.value), placeOf(part)));
        }
        if (mappedDefiners_.contains(car(form.value))) entries.add(cons(cadr(form.value), placeOf(form)));
        if (entries.list()) groups_.add(listStar(car(placeOf(form)), cdr(placeOf(form)), entries.list()));
    }

    const ParsedFile& file_;
    std::unordered_set<Value, ValueHash> mappedDefiners_;
    ListBuilder groups_;
};

Value replacedIn(Value tree, Value old, Value fresh, KnownChanges& known) {
    if (tree != old && car(tree) != "DECLARE:"_s) return tree;
    ListBuilder parts;
    for (const Value part : elements(tree == old ? NIL : tree)) parts.add(replacedIn(part, old, fresh, known));
    const Value result = tree == old ? fresh : parts.list();
    known.origins[result] = tree;
    return result;
}

std::string withHeaderOnce(const ParsedFile& file, Value date, const std::string& path) {
    const Piece* header = pieceStartingWith(file, "FILECREATED"_s);
    const Piece* map = pieceStartingWith(file, "FILEMAP"_s);
    KnownChanges known;
    Values forms = toValues(file.root().value);
    if (header != nullptr && cdr(header->form).isCons()) {
        Values parts = toValues(header->form);
        parts[1] = date;
        if (map != nullptr && parts.size() > 3 && parts[3].isSmall())
            parts[3] = Value::small(file.contents().byteOf(file.nodeOf(*map).span.begin));
        forms[header->top] = replacedIn(forms[header->top], header->form, listOf(parts), known);
    }
    if (map != nullptr) forms[map->top] = replacedIn(forms[map->top], map->form, trueFileMapOf(file), known);
    Notation notation(file);
    const std::vector<TextNode> none;
    const std::vector<TextNode>& words = header != nullptr ? file.nodeOf(*header).parts : none;
    notation.prefersOctal = words.size() > 3 && words[3].value.isSmall() && file.textOf(words[3]).ends_with(U'Q');
    return file.contents().bytesFor(
        spliced(file.contents().text(), file.root(), listOf(forms), notation.style(), known), path);
}

}  // namespace

std::string emptyFileWithHeader(Value commandsVariable) {
    const auto spelled = [](TextView name) {
        const ParsedFile empty("", "(DEFINE-FILE-INFO :READTABLE \"INTERLISP\" :FORMAT :UTF-8)");
        return toUtf8(Notation(empty).textOf(intern(name)));
    };
    const TextView name = nameOf(commandsVariable);
    return fmt::format(
        "(DEFINE-FILE-INFO :PACKAGE \"INTERLISP\" :READTABLE \"INTERLISP\" :BASE 10 :FORMAT :UTF-8)\n\n"
        "(FILECREATED \"\" {})\n\n(PRETTYCOMPRINT {})\nSTOP\n",
        spelled(name.substr(0, name.rfind(U"COMS"))), spelled(name));
}

Value fileMapIn(const ParsedFile& file) {
    const Piece* map = pieceStartingWith(file, "FILEMAP"_s);
    return map != nullptr ? map->form : NIL;
}

Value trueFileMapOf(const ParsedFile& file) {
    return list("FILEMAP"_s, cons(car(cadr(fileMapIn(file))), MapMaker(file).groups()));
}

/// A number that gains a digit moves everything after it, so this goes on until nothing moves.
std::string withFreshDateAndMap(const ParsedFile& file, const std::string& path) {
    constexpr int mostRounds = 8;
    const Value date = makeString(dateText(std::time(nullptr)));
    std::string bytes = withHeaderOnce(file, date, path);
    for (int round = 0; round < mostRounds && fileMapIn(file); ++round) {
        std::string next = withHeaderOnce(ParsedFile(path, bytes), date, path);
        if (next == bytes) break;
        bytes = std::move(next);
    }
    return bytes;
}

}  // namespace reprise
