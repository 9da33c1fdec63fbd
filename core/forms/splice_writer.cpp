#include "core/forms/splice_writer.h"

#include <utility>

#include "core/base/native_stack.h"

namespace reprise {

std::size_t columnAt(TextView text, std::size_t position) {
    std::size_t column = 0;
    for (std::size_t at = text.substr(0, position).rfind(U'\n') + 1; at < position; ++at) {
        if (text[at] == U'\x06') {
            ++at;
        } else {
            column += text[at] == U'\t' ? 8 - column % 8 : 1;
        }
    }
    return column;
}

std::vector<TextView> commentsIn(TextView space) {
    std::vector<TextView> comments;
    if (space.find_first_of(U";#") == TextView::npos) return comments;
    for (const TextSpan span : Outline(space).lineComments)
        comments.push_back(space.substr(span.begin, span.end - span.begin));
    return comments;
}

std::size_t SpliceWriter::column() const {
    const bool isFirstLine = out_.text.rfind(U'\n') == Text::npos;
    return (isFirstLine ? firstColumn_ : 0) + columnAt(out_.text, out_.text.size()) + closersOwed_;
}

void SpliceWriter::keep(TextSpan span) {
    if (span.begin == span.end) return;
    const std::size_t at = out_.text.size();
    out_.text += old_.substr(span.begin, span.end - span.begin);
    SplicedText::Kept* last = out_.kept.empty() ? nullptr : &out_.kept.back();
    if (last != nullptr && last->span.end == at && last->source + at - last->span.begin == span.begin) {
        last->span.end = out_.text.size();
    } else {
        out_.kept.push_back({{at, out_.text.size()}, span.begin});
    }
}

void SpliceWriter::keepShifted(TextSpan span) {
    const TextView before = old_.substr(0, span.end);
    for (std::size_t end = 0; shift != 0 && (end = before.find(U'\n', span.begin)) != TextView::npos;) {
        keep({span.begin, end + 1});
        span.begin = std::min(before.find_first_not_of(U" \t", end + 1), span.end);
        const std::ptrdiff_t indent = static_cast<std::ptrdiff_t>(columnAt(old_, span.begin)) + shift;
        if (indent > 0 && !old_.substr(span.begin).starts_with(U'\n'))
            out_.text.append(static_cast<std::size_t>(indent), U' ');
    }
    keep(span);
}

/// The lines inside a string are not indented.
void SpliceWriter::keepShiftedUpTo(const TextNode& node, std::size_t& cursor) {
    beforeDescending();
    for (const TextNode& part : node.parts) keepShiftedUpTo(part, cursor);
    if (node.kind != TextNode::Kind::Leaf) return;
    keepShifted({cursor, node.span.begin});
    cursor = node.span.end - (node.closersOwed > 0 ? 1 : 0);
    keep({node.span.begin, cursor});
}

void SpliceWriter::payClosers() { out_.text.append(std::exchange(closersOwed_, 0), U')'); }

/// There a ; is an atom, as in (* ; "text").
bool SpliceWriter::followsStar() const {
    const std::size_t last = out_.text.find_last_not_of(U" \t\n");
    if (last == Text::npos || last == 0 || out_.text[last] != U'*' || isInComment_) return false;
    const std::size_t opener = out_.text.find_last_not_of(U" \t\n", last - 1);
    const bool isFirst = opener != Text::npos && (out_.text[opener] == U'(' || out_.text[opener] == U'[');
    return isFirst && Outline(out_.text).nodes.back().span.end == last + 1;
}

bool SpliceWriter::defersCommentsIn(TextView space) {
    const std::vector<TextView> comments = commentsIn(space);
    if (comments.empty() || !followsStar()) return false;
    for (const TextView comment : comments) deferComment(comment);
    return true;
}

void SpliceWriter::writeDeferred() {
    if (deferred_.empty() || followsStar()) return;
    for (const Text& comment : std::exchange(deferred_, {})) {
        out_.text += isInComment_ ? lineUnderComment() : U" ";
        out_.text += comment;
        isInComment_ = comment.starts_with(U';');
    }
}

/// For another comment, which would otherwise become part of the one that ends the text so far.
Text SpliceWriter::lineUnderComment() const {
    const std::size_t line = out_.text.rfind(U'\n') + 1;
    return U"\n" + Text(columnAt(out_.text, std::min(out_.text.find(U';', line), out_.text.size())), U' ');
}

void SpliceWriter::leaveComment(std::size_t indent) {
    if (std::exchange(isInComment_, false)) out_.text += U"\n" + Text(indent, U' ');
}

void SpliceWriter::beforeSpace(TextView space) {
    payClosers();
    if (space.starts_with(U'\n')) writeDeferred();
}

void SpliceWriter::afterSpace(TextView space) {
    const std::vector<TextView> comments = commentsIn(space);
    const bool endsInComment =
        !comments.empty() && comments.back().starts_with(U';') && comments.back().end() == space.end();
    isInComment_ = endsInComment || (isInComment_ && space.find(U'\n') == TextView::npos);
    followsElement_ = false;
}

void SpliceWriter::keepSpace(TextSpan span) {
    const TextView space = old_.substr(span.begin, span.end - span.begin);
    if (space.empty() || (isInComment_ && space.find_first_not_of(U" \t") == TextView::npos) || defersCommentsIn(space))
        return;
    beforeSpace(space);
    if (const std::size_t start = space.find_first_not_of(U" \t"); isInComment_ && space[start] != U'\n') {
        out_.text += lineUnderComment();
        span.begin += start;
    }
    keepShifted(span);
    afterSpace(space);
}

void SpliceWriter::addSpace(TextView space) {
    if (space.empty() || (isInComment_ && space == U" ") || defersCommentsIn(space)) return;
    beforeSpace(space);
    out_.text += space;
    afterSpace(space);
}

void SpliceWriter::deferComment(TextView comment) { deferred_.emplace_back(comment); }

void SpliceWriter::beginElement(std::size_t indent, std::optional<std::size_t> source) {
    payClosers();
    writeDeferred();
    const SplicedText::Kept* last = out_.kept.empty() ? nullptr : &out_.kept.back();
    const bool wasAdjacent = last != nullptr && last->span.end == out_.text.size() &&
                             source == last->source + last->span.end - last->span.begin;
    if (followsElement_ && !wasAdjacent && !isInComment_) out_.text += U' ';
    leaveComment(indent);
    followsElement_ = false;
}

void SpliceWriter::keepWhole(const TextNode& node) {
    std::size_t cursor = node.span.begin;
    if (shift != 0) keepShiftedUpTo(node, cursor);
    keepShifted({cursor, node.span.end - (node.closersOwed > 0 ? 1 : 0)});
    closersOwed_ = node.closersOwed;
    followsElement_ = true;
}

void SpliceWriter::keepOpener(TextSpan span) { keepShifted(span); }

void SpliceWriter::addElement(TextView text) {
    out_.text += text;
    followsElement_ = true;
}

void SpliceWriter::close(const TextNode& list, bool isOutermost, std::size_t indent) {
    leaveComment(indent);
    followsElement_ = true;
    if (list.closersOwed > 0) return void(++closersOwed_);
    const bool isBracket = old_[list.span.end - 1] == U']';
    const bool closesAll = isBracket && (isOutermost || old_[list.span.begin] == U'[');
    closesAll ? void(closersOwed_ = 0) : payClosers();
    isBracket && !closesAll ? void(out_.text += U')') : keep({list.span.end - 1, list.span.end});
}

SplicedText SpliceWriter::finish() {
    payClosers();
    writeDeferred();
    return std::move(out_);
}

}  // namespace reprise
