#include "core/files/file_state.h"

#include "core/memory/barrier.h"
#include "core/memory/equality.h"
#include "core/memory/properties.h"
#include "core/memory/strings.h"

namespace reprise {
namespace {

Agreement agreementFrom(Value id, Value parts) {
    return {id, car(parts), cadr(parts), caddr(parts), car(cdddr(parts)), cadr(cdddr(parts)), cddr(cdddr(parts))};
}

std::string bytesIn(Value string) {
    const TextView codes = is<String>(string) ? as<String>(string)->view() : TextView();
    std::string bytes(codes.size(), '\0');
    std::ranges::transform(codes, bytes.begin(), [](char32_t code) { return static_cast<char>(code); });
    return bytes;
}

Value stringOfBytes(std::string_view bytes) {
    Text codes(bytes.size(), U'\0');
    std::ranges::transform(bytes, codes.begin(), [](char byte) { return static_cast<unsigned char>(byte); });
    return makeString(std::move(codes));
}

}  // namespace

Stretches paragraphsOf(std::string_view bytes) {
    Stretches paragraphs;
    std::size_t start = 0;
    for (std::size_t at = 1; at <= bytes.size(); ++at) {
        if (at < bytes.size() && (bytes[at] != '(' || (bytes[at - 1] != '\n' && bytes[at - 1] != '\r'))) continue;
        paragraphs.push_back(bytes.substr(start, at - start));
        start = at;
    }
    return paragraphs;
}

FileState::FileState(Value file)
    : table_(file.isSymbol() ? as<HashArray>(getProperty(file, "FILESTATE"_s)) : nullptr) {}

FileState FileState::renewed(Value file) {
    putProperty(file, "FILESTATE"_s, make<HashArray>(std::size_t{0}, NIL, NIL));
    return FileState(file);
}

std::optional<Agreement> FileState::find(Value id) const {
    const Value parts = exists() ? table_->get(id) : NIL;
    return parts ? std::optional(agreementFrom(id, parts)) : std::nullopt;
}

RootedVector<Agreement> FileState::all() const {
    RootedVector<Agreement> agreements;
    for (const Value pair : elements(exists() ? table_->pairs() : NIL)) {
        if (car(pair).isSmall()) agreements.push_back(agreementFrom(car(pair), cdr(pair)));
    }
    return agreements;
}

void FileState::put(const Agreement& agreement) {
    const Value parts = listStar(agreement.key, agreement.inMemory, agreement.onDisk, agreement.givenBy, agreement.made,
                                 agreement.source);
    const Value old = table_->get(agreement.id);
    if (cddr(cdddr(old)) != agreement.source || !equal(parts, old)) table_->put(agreement.id, parts);
}

void FileState::remove(Value id) { table_->put(id, NIL); }

std::optional<std::string> FileState::bytesUnder(Value key) const {
    const Value kept = exists() ? table_->get(key) : NIL;
    return is<String>(kept) ? std::optional(bytesIn(kept)) : std::nullopt;
}

std::optional<std::string> FileState::bytes() const {
    if (!revisedText()) return bytesOnDisk();
    std::string bytes;
    for (const Value paragraph : elements(cdr(revisedText()))) bytes += bytesIn(paragraph);
    return bytes;
}

void FileState::setBytes(const std::string& bytes) {
    if (this->bytes() == bytes) return;
    table_->put("BEFORE"_s, NIL);
    if (!revisedText()) return setBytesOnDisk(bytes);
    Values cells;
    std::vector<std::string> old;
    for (const Value cell : tails(revisedText())) cells.push_back(cell);
    for (const Value paragraph : elements(cdr(revisedText()))) old.push_back(bytesIn(paragraph));
    const Stretches fresh = paragraphsOf(bytes);
    const std::vector<Hunk> hunks = hunksBetween(Stretches(old.begin(), old.end()), fresh);
    reportEditing(revisedText());
    for (auto hunk = hunks.rbegin(); hunk != hunks.rend(); ++hunk) {
        ListBuilder added;
        for (std::size_t at = hunk->after.begin; at < hunk->after.end; ++at) added.add(stringOfBytes(fresh[at]));
        setCdr(cells[hunk->before.begin], added.endWith(cdr(cells[hunk->before.end])));
    }
}

void FileState::setBytesOnDisk(const std::string& bytes) {
    if (bytesOnDisk() != bytes) table_->put("BYTES"_s, stringOfBytes(bytes));
}

void FileState::beginRevising() {
    if (revisedText()) return;
    const std::string bytes = bytesOnDisk().value_or("");
    ListBuilder paragraphs;
    for (const std::string_view paragraph : paragraphsOf(bytes)) paragraphs.add(stringOfBytes(paragraph));
    // An UNDO that follows a save needs the text to go back to.
    const Unobserved unobserved;
    table_->put("TEXT"_s, cons("TEXT"_s, paragraphs.list()));
}

void FileState::keepBytesAsBeforeRemoval(const std::string& bytes) { table_->put("BEFORE"_s, stringOfBytes(bytes)); }

Value FileState::order() const { return exists() ? table_->get("ORDER"_s) : NIL; }

void FileState::setOrder(Value order) {
    if (!equal(order, this->order())) table_->put("ORDER"_s, order);
}

}  // namespace reprise
