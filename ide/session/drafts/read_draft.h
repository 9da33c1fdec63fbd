#pragma once

#include "core/files/notation.h"
#include "ide/session/drafts/draft_data.h"

namespace reprise {

/// A draft as it reads in its notation, with the place of each expression. Make it a local variable.
class ReadDraft {
public:
    /// Fails if it cannot be read.
    explicit ReadDraft(const DraftText& draft);

    /// The list of its top-level expressions, which is what the paths of its outline start in.
    Value expressions() const { return root_.value; }
    const ParsedFile& file() const { return file_; }

    /// The cell that holds the expression; NIL if there is none.
    Value cellAt(const Path& path) const;

    /// Of each of those cells that it has.
    std::unordered_map<Value, Path, ValueHash> pathsOf(const Values& cells) const;

    /// The text for other expressions, with all that need not change. Fails if it would not read back.
    std::string textFor(Value wanted);
    bool wouldReadAs(const std::string& text, Value wanted) const;

    /// New text, spelled for the form that the path starts in.
    std::string spell(Value form, const Path& path, std::size_t column = 0);

    /// Where the arguments of the function or macro that the piece defines are.
    Path argumentsOf(const Piece& piece) const;

private:
    void gather(const TextNode& node);
    const TextNode& outermostAt(std::size_t position) const;

    DraftNotation notation_;
    ParsedFile file_;
    Notation spelling_;
    TextNode root_;
};

/// Gathers what is printed at the terminal while it exists.
class CapturedOutput {
public:
    explicit CapturedOutput(std::string& text);
    ~CapturedOutput();
    CapturedOutput(const CapturedOutput&) = delete;
    CapturedOutput& operator=(const CapturedOutput&) = delete;

private:
    std::function<void(TextView)> show_;
    std::int64_t column_;
};

}  // namespace reprise
