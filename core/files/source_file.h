#pragma once

#include "core/syntax/outline.h"
#include "core/syntax/reader.h"

namespace reprise {

/// The top-level forms of a source file, read with the syntax that its header names. Nothing is evaluated.
class SourceFile {
public:
    struct Form {
        Value value;
        TextSpan span;
    };

    /// `table`, unless NIL, is used whatever the header says.
    explicit SourceFile(const std::string& path, Value table = NIL, Value endToken = "STOP"_s);

    /// Nothing at the end of the file or at the end token.
    std::optional<Form> next();

    /// Whether it starts with FILECREATED or DEFINE-FILE-INFO.
    bool hasHeader() const { return hasHeader_; }
    const ReadTable& table() const { return *tableAfterHeader_; }
    StringStream& stream() const { return *input_; }

    /// Where in the file an element of the form starts, given its position at each depth.
    std::int64_t positionOf(const Form& form, std::vector<std::size_t> path) const;

private:
    void chooseTable();

    StringStream* input_;
    const ReadTable* table_ = nullptr;
    const ReadTable* tableAfterHeader_ = nullptr;
    Value endToken_;
    bool hasHeader_ = false;
};

/// The path of the source file that a name stands for: itself, or with ".lisp" added.
std::string requireSourceFile(Value name);

}  // namespace reprise
