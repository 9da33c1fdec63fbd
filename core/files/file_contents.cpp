#include "core/files/file_contents.h"

#include <unordered_map>

#include "core/files/clashes.h"
#include "core/files/kept_forms.h"
#include "core/memory/barrier.h"
#include "core/memory/equality.h"
#include "core/memory/properties.h"

namespace reprise {
namespace {

/// parts: (type name key form tags source), where the source is MEMORY, COMMANDS or NIL.
Leaf leafFrom(Value parts) {
    Leaf leaf;
    leaf.type = car(parts);
    leaf.name = cadr(parts);
    leaf.form = car(cdddr(parts));
    leaf.key = caddr(parts) == leaf.form ? keyOfForm(leaf.form, FileKind::WithHeader) : caddr(parts);
    leaf.tags = cadr(cdddr(parts));
    leaf.isFromMemory = caddr(cdddr(parts)) != NIL;
    leaf.holdsCommands = caddr(cdddr(parts)) == "COMMANDS"_s;
    leaf.id = printOf(leaf.key);
    return leaf;
}

Value orderOf(Value file, const RootedVector<Leaf>& leaves) {
    ListBuilder order;
    for (const Leaf& leaf : leaves) {
        if (!isPlainFile(file)) order.add(cons(leaf.id, printOf(leaf.tags)));
    }
    return order.list();
}

Ids idsRemovedFrom(const FileState& state, const RootedVector<Leaf>& leaves) {
    Ids removed;
    for (const Agreement& agreement : state.all()) {
        if (agreement.inMemory) removed.insert(agreement.id);
    }
    for (const Leaf& leaf : leaves) removed.erase(leaf.id);
    return removed;
}

Ids idsOfChangedExpressions(Value file, const FileState& state) {
    Ids changed;
    for (const Value print : elements(printsOfChangedForms(file))) {
        if (const auto agreement = state.find(print); agreement && !agreement->key) changed.insert(print);
    }
    return changed;
}

}  // namespace

Value Leaf::source() const {
    const Value definition = !isFromMemory        ? NIL
                             : type == "FNS"_s    ? cadr(cadr(form))
                             : type == "MACROS"_s ? car(cdddr(form))
                                                  : NIL;
    return definition.isCons() ? definition : NIL;
}

RootedVector<Leaf> leavesOf(Value file) {
    const FileState state(file);
    const Value marks = topValue("CHANGEMARKS"_s);
    const Value changedForms = printsOfChangedForms(file);
    RootedVector<Leaf> leaves;
    std::unordered_map<Value, std::size_t, ValueHash> repeats;
    Ids seen;
    for (const Value parts : elements(callFilePackage("\\FILELEAVES"_s, {file}))) {
        Leaf leaf = leafFrom(parts);
        if (leaf.key == leaf.form) leaf.id = idOfRepeated(leaf.form, repeats[leaf.id]++);
        const std::optional<Value> own = leaf.isFromMemory ? shadowedForm(file, leaf.key) : std::nullopt;
        leaf.isShadowed = own.has_value();
        leaf.form = own.value_or(leaf.form);
        leaf.isMarked = marks && leaf.form && !leaf.isShadowed && member(list(leaf.type, leaf.name), marks);
        const auto agreed = state.find(leaf.id);
        if (!agreed || !agreed->inMemory) {
            leaf.isChanged = leaf.form != NIL;
        } else if (agreed->givenBy) {
            leaf.isChanged = memb(agreed->onDisk, changedForms) != NIL;
        } else {
            leaf.isChanged = (leaf.form || !leaf.isShadowed) && agreed->inMemory != printOf(leaf.form);
        }
        // Commands may list a name twice, in different ways. The agreement is about the first.
        leaf.isChanged = seen.insert(leaf.id).second && (leaf.isChanged || leaf.isMarked);
        leaves.push_back(leaf);
    }
    return leaves;
}

Value idOfRepeated(Value form, std::size_t earlier) {
    return printOf(earlier == 0 ? form : cons(Value::small(earlier), form));
}

Value changesIn(Value file) {
    const FileState state(file);
    const RootedVector<Leaf> leaves = leavesOf(file);
    ListBuilder byType;
    const auto entryFor = [&](Value type) {
        if (!assoc(type, byType.list())) byType.add(list(type));
        return assoc(type, byType.list());
    };
    for (const Leaf& leaf : leaves) {
        const Value entry = leaf.isChanged ? entryFor(leaf.type) : NIL;
        if (entry && leaf.name) nconc1(entry, leaf.name);
    }
    if (!idsOfChangedExpressions(file, state).empty()) entryFor("EXPRESSIONS"_s);
    if (!idsRemovedFrom(state, leaves).empty()) entryFor("REMOVED"_s);
    if (!byType.list() && state.hasUnsavedText()) entryFor("TEXT"_s);
    return byType.list();
}

Ids idsChangedIn(Value file) {
    const FileState state(file);
    const RootedVector<Leaf> leaves = leavesOf(file);
    Ids changed = idsRemovedFrom(state, leaves);
    changed.merge(idsOfChangedExpressions(file, state));
    for (const Leaf& leaf : leaves) {
        if (leaf.isChanged) changed.insert(leaf.id);
    }
    return changed;
}

Agreement agreementOn(const Piece& piece) {
    const bool givesValue = piece.isDefinition() && givingOf(piece.form) != Giving::None;
    return {printOf(piece.key),  piece.isDefinition() ? piece.key : NIL, NIL,
            printOf(piece.form), givesValue ? car(piece.form) : NIL,     NIL};
}

void noteAgreement(Value file, const std::string& bytes, const RootedVector<Agreement>& pieces, const Ids& pending) {
    FileState state = FileState(file).exists() ? FileState(file) : FileState::renewed(file);
    const RootedVector<Leaf> leaves = leavesOf(file);
    RootedVector<Agreement> agreed;
    std::unordered_map<Value, std::size_t, ValueHash> places;
    const auto placeOf = [&](Value id) -> Agreement& {
        const auto [entry, isNew] = places.try_emplace(id, agreed.size());
        if (isNew) agreed.emplace_back().id = id;
        return agreed[entry->second];
    };
    for (const Agreement& piece : pieces) placeOf(piece.id) = piece;
    for (auto leaf = leaves.rbegin(); leaf != leaves.rend(); ++leaf) {
        if (pending.contains(leaf->id)) continue;
        Agreement& agreement = placeOf(leaf->id);
        const auto before = state.find(leaf->id);
        if (!leaf->isFromMemory || leaf->holdsCommands) agreement.givenBy = NIL;
        // What a program has made of a value since its form was read stays unsaved, and known to be.
        const bool isUntouched = agreement.givenBy && before && before->inMemory && before->onDisk == agreement.onDisk;
        agreement.inMemory = isUntouched ? before->inMemory : printOf(leaf->form);
        agreement.source = leaf->source();
    }
    for (const Value id : pending) {
        const auto before = state.find(id);
        if (!places.contains(id) && (!before || before->onDisk)) continue;
        Agreement& agreement = placeOf(id);
        // No form has the fingerprint 0, so what has a new partner on disk counts as changed.
        const bool hasSamePartner = before && before->onDisk == agreement.onDisk;
        agreement.inMemory = hasSamePartner ? before->inMemory : Value::small(0);
        agreement.givenBy = hasSamePartner ? before->givenBy : NIL;
        agreement.source = before ? before->source : NIL;
    }
    for (const Agreement& old : state.all()) {
        if (!places.contains(old.id)) state.remove(old.id);
    }
    for (const Agreement& agreement : agreed) state.put(agreement);
    state.setBytes(bytes);
    if (pending.empty()) state.setOrder(orderOf(file, leaves));
}

Value itemForKey(Value key) { return isMacroKey(key) ? list("MACROS"_s, nameInKey(key)) : list(car(key), cadr(key)); }

Value functionsOfFile(Value file) { return callFilePackage("FILEFNSLST"_s, {file}); }

void renameInFiles(Value type, Value old, Value fresh) {
    for (const Value file : elements(callFilePackage("\\REPLACEINFILES"_s, {old, type, list(fresh)}))) {
        renameShadowed(file, type, old, fresh);
        const Value groups = getProperty(file, "FILERENAMES"_s);
        ListBuilder group;
        for (const Value other : elements(otherKeysIn(file, list("FNS"_s, old)))) group.add(cadr(other));
        if (memb(fresh, group.list())) continue;
        // This must outlast an UNDO that follows a save.
        const Unobserved unobserved;
        putProperty(file, "FILERENAMES"_s, cons(listStar(fresh, old, group.list()), groups));
    }
}

Value otherKeysIn(Value file, Value key) {
    const Value name = nameInKey(key);
    for (const Value group : elements(getProperty(file, "FILERENAMES"_s))) {
        if (!memb(name, group)) continue;
        ListBuilder keys;
        for (const Value other : elements(without(name, group)))
            keys.add(list(car(key), isMacroKey(key) ? list(other, cadr(cadr(key))) : other));
        return keys.list();
    }
    return NIL;
}

}  // namespace reprise
