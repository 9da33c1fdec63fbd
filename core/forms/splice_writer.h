#pragma once

#include "core/forms/splicing.h"

namespace reprise {

/// Joins old and new text so that the pieces cannot run into one another: a token after a comment starts a line, two
/// atoms are parted, and lists that had shared a ] get closers of their own if anything comes between.
class SpliceWriter {
public:
    /// The first character will stand in that column.
    SpliceWriter(TextView old, std::size_t column) : old_(old), firstColumn_(column) {}

    /// Separators and comments.
    void keepSpace(TextSpan span);
    void addSpace(TextView space);

    /// A token, or the start of a node. After a comment it goes on a new line, at `indent`.
    void beginElement(std::size_t indent, std::optional<std::size_t> source);
    void keepWhole(const TextNode& node);
    void keepOpener(TextSpan span);
    void addElement(TextView text);
    void close(const TextNode& list, bool isOutermost, std::size_t indent);

    /// For the end of the line, once the closers that follow have been written.
    void deferComment(TextView comment);

    std::size_t column() const;
    bool isAtLineStart() const { return out_.text.empty() || out_.text.back() == U'\n'; }
    SplicedText finish();

    /// How many columns to the right old lines go.
    std::ptrdiff_t shift = 0;

private:
    void keep(TextSpan span);
    void keepShifted(TextSpan span);
    void keepShiftedUpTo(const TextNode& node, std::size_t& cursor);
    void beforeSpace(TextView space);
    void afterSpace(TextView space);
    void leaveComment(std::size_t indent);
    void payClosers();
    bool followsStar() const;
    bool defersCommentsIn(TextView space);
    void writeDeferred();
    Text lineUnderComment() const;

    TextView old_;
    std::size_t firstColumn_;
    SplicedText out_;
    std::vector<Text> deferred_;
    std::size_t closersOwed_ = 0;
    bool isInComment_ = false;
    bool followsElement_ = false;
};

/// The ; and #| comments in a stretch that has no tokens.
std::vector<TextView> commentsIn(TextView space);

}  // namespace reprise
