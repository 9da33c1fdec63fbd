#include "core/memory/strings.h"

#include "core/base/errors.h"
#include "core/base/limits.h"
#include "core/memory/collector.h"
#include "core/memory/heap.h"

namespace reprise {

void Characters::set(std::size_t index, char32_t character) {
    beforeStore(index);
    text_[index] = character;
}

Value Characters::slot(Value key) const { return Value::small(text_[static_cast<std::size_t>(key.asSmall())]); }

void Characters::restoreSlot(Value key, Value contents) {
    set(static_cast<std::size_t>(key.asSmall()), static_cast<char32_t>(contents.asSmall()));
}

String* String::substring(std::size_t start, std::size_t size) const {
    return make<String>(characters_, offset_ + start, size);
}

void String::pointAt(const String& other, std::size_t start, std::size_t size) {
    beforeStore(0);
    characters_ = other.characters_;
    offset_ = other.offset_ + start;
    size_ = size;
}

Value String::slot(Value /*key*/) const { return substring(0, size_); }

void String::restoreSlot(Value /*key*/, Value contents) {
    const String& stretch = *as<String>(contents);
    pointAt(stretch, 0, stretch.size_);
}

void String::markParts(Marker& marker) const { marker.mark(characters_); }

String* makeString(Text text) {
    const std::size_t size = text.size();
    requireSequenceLength(size);
    return make<String>(make<Characters>(std::move(text)), std::size_t{0}, size);
}

void requireSequenceLength(std::size_t size) {
    if (size <= limits::sequenceLength) return;
    fail(ErrorKind::StorageFull, NIL, "An array or a text can be at most {} long", limits::sequenceLength);
}

}  // namespace reprise
