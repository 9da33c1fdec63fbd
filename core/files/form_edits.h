#pragma once

#include "core/files/notation.h"

namespace reprise {

/// A list that is new in a file, and its text from column 0.
struct NewElement {
    Value value;
    Text text;
};

/// Gathers changes to the pieces of a file, and splices them into its text. Make it a local variable.
class FormEdits {
public:
    FormEdits(const ParsedFile& file, std::string path);

    Notation& notation() { return notation_; }

    /// By its index. A piece that is taken out has the form NIL.
    Value formOf(std::size_t piece) const { return forms_[piece]; }
    void replace(std::size_t piece, Value form);

    /// Next to a list of the old text. To add after NIL is to add at the end.
    void addBefore(Value element, const NewElement& fresh) { add(before_, element, fresh); }
    void addAfter(Value element, const NewElement& fresh) { add(after_, element, fresh); }

    /// The piece leaves its place, and `movable` gives its text, changed as need be, for another.
    void takeOutToMove(std::size_t piece) { moved_.insert(piece); }
    NewElement movable(std::size_t piece);

    /// The new contents, which have been seen to read back. Fails if there are none that do.
    std::string bytes();

private:
    using Neighbours = std::unordered_map<Value, Values, ValueHash>;

    void add(Neighbours& side, Value element, const NewElement& fresh);
    void noteReplacements();
    Value rebuilt(Value list);
    std::optional<std::string> bytesIfReadingAs(Value forms, std::vector<bool>& isMisread);

    const ParsedFile& file_;
    std::string path_;
    Notation notation_;
    Values forms_;
    Values kept_;  ///< What `known_` refers to.
    std::unordered_set<std::size_t> moved_;
    KnownChanges known_;
    std::unordered_map<Value, Value, ValueHash> replacements_;
    Neighbours before_;
    Neighbours after_;
};

}  // namespace reprise
