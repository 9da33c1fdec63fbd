#pragma once

#include <vector>

#include "core/forms/splicing.h"

namespace reprise {

/// The text of a source file, however it was saved, with LF ending every line. A byte-order mark decides
/// the encoding; without one it is UTF-16 if it looks it, then UTF-8 if it is valid, then the Xerox
/// character code if Medley wrote it, and otherwise Windows-1252, which includes Latin-1.
class EncodedText {
public:
    explicit EncodedText(std::string bytes);

    const Text& text() const { return text_; }
    const std::string& bytes() const { return bytes_; }
    std::size_t byteOf(std::size_t position) const { return offsets_[position]; }

    /// Whether a header says so, which is the only way for Medley to take it as that.
    bool isDeclaredUtf8() const;

    /// The old bytes for what is kept, and the file's encoding and line ends for the rest. Fails if that cannot be.
    std::string bytesFor(const SplicedText& fresh, const std::string& path) const;

private:
    enum class Encoding : std::uint8_t { Utf8, Wide, Windows1252, Xerox };

    void decode();
    void add(char32_t character, std::size_t offset);
    void decodeUtf8(std::size_t start);
    void decodeWide(std::size_t start, std::size_t unitSize);
    void decodeXerox();
    void unifyLineEnds();
    std::string encoded(TextView text, const std::string& path) const;

    std::string bytes_;
    Text text_;
    std::vector<std::uint32_t> offsets_;  ///< Of each character, and of the end.
    Encoding encoding_ = Encoding::Utf8;
    std::size_t unitSize_ = 1;
    bool isBigEndian_ = false;
    TextView lineEnd_ = U"\n";
};

}  // namespace reprise
