#pragma once

#include "core/memory/object.h"

namespace reprise {

/// The characters that one or more strings point into.
class Characters : public MutableObject {
public:
    static constexpr Type tag = Type::Characters;
    explicit Characters(Text text) : MutableObject(tag), text_(std::move(text)) {}

    TextView text() const { return text_; }
    void set(std::size_t index, char32_t character);

    Value slot(Value key) const override;
    void restoreSlot(Value key, Value contents) override;
    std::size_t ownedBytes() const override { return text_.size() * sizeof(char32_t); }

private:
    Text text_;
};

/// A stretch of characters. A substring shares them with its string, as in Interlisp.
class String : public MutableObject {
public:
    static constexpr Type tag = Type::String;
    String(Characters* characters, std::size_t offset, std::size_t size)
        : MutableObject(tag), characters_(characters), offset_(offset), size_(size) {}

    TextView view() const { return characters_->text().substr(offset_, size_); }
    const Characters* characters() const { return characters_; }
    std::size_t offset() const { return offset_; }
    std::size_t size() const { return size_; }
    void set(std::size_t index, char32_t character) { characters_->set(offset_ + index, character); }

    String* substring(std::size_t start, std::size_t size) const;

    /// Makes this string stand for a stretch of `other`, which may be itself.
    void pointAt(const String& other, std::size_t start, std::size_t size);

    /// The only slot is the stretch as a whole, given as a string.
    Value slot(Value key) const override;
    void restoreSlot(Value key, Value contents) override;
    void addParts(std::vector<Value>& parts) const override { parts.emplace_back(characters_); }
    void markParts(Marker& marker) const override;

private:
    Characters* characters_;
    std::size_t offset_;
    std::size_t size_;
};

String* makeString(Text text);
inline String* makeString(std::string_view utf8) { return makeString(fromUtf8(utf8)); }

/// Fails if an array, string or printed text cannot be that long.
void requireSequenceLength(std::size_t size);

}  // namespace reprise
