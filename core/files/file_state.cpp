#include "core/files/file_state.h"

#include "core/memory/equality.h"
#include "core/memory/properties.h"
#include "core/memory/strings.h"

namespace reprise {
namespace {

Agreement agreementFrom(Value id, Value parts) {
    return {id, car(parts), cadr(parts), caddr(parts), car(cdddr(parts)), cadr(cdddr(parts)), cddr(cdddr(parts))};
}

}  // namespace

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
    const auto* kept = exists() ? as<String>(table_->get(key)) : nullptr;
    if (kept == nullptr) return std::nullopt;
    std::string bytes(kept->size(), '\0');
    std::ranges::transform(kept->view(), bytes.begin(), [](char32_t code) { return static_cast<char>(code); });
    return bytes;
}

void FileState::setBytes(const std::string& bytes) {
    if (this->bytes() == bytes) return;
    Text codes(bytes.size(), U'\0');
    std::ranges::transform(bytes, codes.begin(), [](char byte) { return static_cast<unsigned char>(byte); });
    table_->put("BEFORE"_s, NIL);
    table_->put("BYTES"_s, makeString(std::move(codes)));
}

Value FileState::order() const { return exists() ? table_->get("ORDER"_s) : NIL; }

void FileState::setOrder(Value order) {
    if (!equal(order, this->order())) table_->put("ORDER"_s, order);
}

}  // namespace reprise
