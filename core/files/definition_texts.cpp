#include "core/files/definition_texts.h"

#include "core/files/clashes.h"
#include "core/files/file_contents.h"
#include "core/memory/equality.h"
#include "core/memory/properties.h"

namespace reprise {
namespace {

HashArray* keptTexts() { return as<HashArray>(getProperty("FILELST"_s, "TEXTS"_s)); }

}  // namespace

Text textOfPiece(const ParsedFile& file, const Piece& piece) {
    const TextNode& form = file.formOf(piece);
    const bool isAlone = piecesOf(form.value, file.kind()).size() == 1 && car(form.value) == car(piece.form);
    if (isAlone) return Text(file.textOf(form));
    const TextNode& node = file.nodeOf(piece);
    const Text own = spliced(file.contents().text(), node, node.value, {file.source().table().dialect(), nullptr}).text;
    if (!piece.isEntry()) return own;
    const Text indentation(columnAt(file.contents().text(), node.span.begin), U' ');
    return (file.lettersOf(form) == LetterCase::Raised ? U"(defineq\n" : U"(DEFINEQ\n") + indentation + own + U")";
}

std::optional<Text> textOfDefinition(Value key) {
    const Value id = printOf(key);
    for (const Value file : elements(loadedFiles())) {
        const auto agreement = FileState(file).find(id);
        if (!agreement || !agreement->onDisk || !isPlainFile(file) || shadowedForm(file, key)) continue;
        const ParsedFile parsed(pathOfFile(file), FileState(file).bytes().value_or(""));
        for (auto piece = parsed.pieces().rbegin(); parsed.kind() == FileKind::Plain && piece != parsed.pieces().rend();
             ++piece) {
            if (equal(piece->key, key)) return textOfPiece(parsed, *piece);
        }
    }
    const auto* kept = keptTexts() != nullptr ? as<String>(keptTexts()->get(id)) : nullptr;
    return kept != nullptr ? std::optional(Text(kept->view())) : std::nullopt;
}

void keepTextOfDefinition(Value key, const Text& text) {
    if (keptTexts() == nullptr) putProperty("FILELST"_s, "TEXTS"_s, make<HashArray>(std::size_t{0}, NIL, NIL));
    keptTexts()->put(printOf(key), makeString(text));
}

std::optional<NewElement> updatedText(const Text& text, Value leafForm) {
    const ParsedFile old("", toUtf8(text));
    if (old.failure() || old.pieces().size() != 1 || !old.pieces().front().isDefinition()) return std::nullopt;
    FormEdits edits(old, "the definition");
    edits.replace(0, inStyleOf(old.pieces().front().form, leafForm));
    return NewElement{edits.formOf(0), fromUtf8(edits.bytes())};
}

}  // namespace reprise
