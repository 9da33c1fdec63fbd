#include "core/files/form_edits.h"

#include "core/base/native_stack.h"
#include "core/forms/operators.h"
#include "core/memory/fingerprint.h"
#include "core/syntax/printer.h"

namespace reprise {

FormEdits::FormEdits(const ParsedFile& file, std::string path) : file_(file), path_(std::move(path)), notation_(file) {
    for (const Piece& piece : file.pieces()) forms_.push_back(piece.form);
}

void FormEdits::replace(std::size_t piece, Value form) {
    const Piece& old = file_.pieces()[piece];
    const bool isCodeInCapitals = file_.kind() == FileKind::Plain && givingOf(form) != Giving::Dumped &&
                                  file_.lettersOf(file_.formOf(old)) == LetterCase::Raised;
    if (isCodeInCapitals) form = withRaisedClispWords(form);
    forms_[piece] = form && fingerprintOf(form) == fingerprintOf(old.form) ? old.form : form;
}

void FormEdits::add(Neighbours& side, Value element, const NewElement& fresh) {
    // A form of the commands may be added twice, and each place needs a list of its own.
    const Value own = cons(car(fresh.value), cdr(fresh.value));
    side[element].push_back(own);
    known_.added[own] = fresh.text;
}

NewElement FormEdits::movable(std::size_t piece) {
    const Piece& old = file_.pieces()[piece];
    const Value wanted = old.isEntry() ? cadr(forms_[piece]) : forms_[piece];
    if (!old.isEntry() && old.form != old.element) return {wanted, notation_.textOf(wanted)};
    return {wanted, spliced(file_.contents().text(), file_.nodeOf(old), wanted, notation_.style()).text};
}

void FormEdits::noteReplacements() {
    const RootedVector<Piece>& pieces = file_.pieces();
    for (std::size_t first = 0, end = 0; first < pieces.size(); first = end) {
        const Piece& piece = pieces[first];
        bool isChanged = false;
        Value joined;
        for (end = first; end < pieces.size() && pieces[end].element == piece.element; ++end) {
            const Value form = moved_.contains(end) ? NIL : forms_[end];
            isChanged = isChanged || form != pieces[end].form;
            // The properties of one PUTPROPS stay together, unless one has gone to another name.
            if (form && joined && cadr(form) != cadr(joined)) {
                addAfter(piece.element, {form, notation_.textOf(form, file_.lettersOf(file_.formOf(piece)))});
            } else if (form) {
                joined = joined ? append(joined, cddr(form)) : form;
            }
        }
        if (!isChanged) continue;
        const Value element = !joined ? NIL : piece.isEntry() ? cadr(joined) : joined;
        kept_.push_back(element ? cons(car(element), cdr(element)) : NIL);
        replacements_[piece.element] = kept_.back();
    }
}

Value FormEdits::rebuilt(Value list) {
    beforeDescending();
    ListBuilder fresh;
    bool isSame = true;
    const auto addNeighbours = [&](const Neighbours& side, Value element) {
        const auto found = element.isCons() ? side.find(element) : side.end();
        if (found != side.end()) fresh.addAll(listOf(found->second));
        isSame = isSame && found == side.end();
    };
    for (const Value element : elements(list)) {
        addNeighbours(before_, element);
        const auto replacement = replacements_.find(element);
        const bool leadsToPieces = holdsPieces(element, file_.kind()) ||
                                   (car(list) == "DEFINE"_s && isQuotation(element)) || isQuotation(list);
        const Value now = replacement != replacements_.end()  ? replacement->second
                          : leadsToPieces && element.isCons() ? rebuilt(element)
                                                              : element;
        const bool isEmptied = holdsPieces(element, file_.kind()) && now != element &&
                               piecesOf(now, file_.kind()).empty() && car(now) != "DEFINE"_s;
        const bool isGone = (replacement != replacements_.end() && !now) ||
                            (isEmptied && std::ranges::none_of(toValues(cdr(now)), [&](Value part) {
                                 return car(now) == "PROGN"_s && part;
                             }));
        if (isGone) {
            known_.removed.insert(element);
        } else {
            fresh.add(now);
            if (now != element) known_.origins[now] = element;
        }
        isSame = isSame && now == element;
        addNeighbours(after_, element);
    }
    return isSame ? list : fresh.endWith(cdr(lastCell(list)));
}

std::optional<std::string> FormEdits::bytesIfReadingAs(Value forms, std::vector<bool>& isMisread) {
    std::string bytes = file_.contents().bytesFor(
        spliced(file_.contents().text(), file_.root(), forms, notation_.style(), known_), path_);
    const ParsedFile result(path_, bytes);
    const Values wanted = toValues(forms);
    const bool hasAll = result.root().parts.size() == wanted.size();
    isMisread.assign(wanted.size(), true);
    for (std::size_t index = 0; hasAll && index < wanted.size(); ++index)
        isMisread[index] = fingerprintOf(result.root().parts[index].value) != fingerprintOf(wanted[index]);
    return hasAll && std::ranges::count(isMisread, true) == 0 ? std::optional(std::move(bytes)) : std::nullopt;
}

std::string FormEdits::bytes() {
    noteReplacements();
    const Value forms = append(rebuilt(file_.root().value), listOf(after_[NIL]));
    if (replacements_.empty() && known_.added.empty()) return file_.contents().bytes();
    std::vector<bool> isMisread;
    if (auto bytes = bytesIfReadingAs(forms, isMisread)) return *bytes;
    // Where old text means something else in its new place, the whole form is laid out afresh, under its comments.
    std::size_t index = 0;
    for (const Value form : elements(forms)) {
        if (isMisread[index++] && (known_.origins.erase(form) > 0 || known_.added.contains(form)))
            known_.added[form] = notation_.textOf(form);
    }
    if (auto bytes = bytesIfReadingAs(forms, isMisread)) return *bytes;
    const Value culprit =
        car(dropCells(forms, static_cast<std::size_t>(std::ranges::find(isMisread, true) - isMisread.begin())));
    fail(ErrorKind::IllegalArgument, NIL,
         "The new text of {} would not read back as it should, at or after {}. Nothing has been written", path_,
         describeForm(culprit));
}

}  // namespace reprise
