#pragma once

#include <optional>

#include "core/files/definers.h"
#include "core/memory/fingerprint.h"
#include "core/memory/hash_array.h"
#include "core/syntax/text_changes.h"

// How a file and memory stood when it was last read or written. Changes on either side are found by comparing
// fingerprints with these, so any route marks a file, and undoing clears the mark. It is a hash array, so that
// undoing a merge takes back what was merged and nothing else.
namespace reprise {

inline Value printOf(Value form) { return Value::small(fingerprintOf(form)); }

/// What is known of one definition or other form.
struct Agreement {
    Value id;        ///< The fingerprint of its key.
    Value key;       ///< NIL if it is no definition.
    Value inMemory;  ///< That of its leaf's form; NIL if it had no leaf.
    Value onDisk;    ///< That of its piece; NIL if it had none.

    /// For a value that the file has given: the head of that form. Only the user's own changes to it count.
    Value givenBy;
    bool isDumped() const { return givenBy && givingOf(list(givenBy)) == Giving::Dumped; }

    /// For a function that a form has defined when it ran: (definition . whether it is safe to run again).
    Value made;

    /// The very list that was a function's or a macro's definition, by which it is known under another name.
    Value source{};
};

/// The contents, divided before each line that starts with a parenthesis.
Stretches paragraphsOf(std::string_view bytes);

class FileState {
public:
    explicit FileState(Value file);

    /// Forgets all that was known.
    static FileState renewed(Value file);

    bool exists() const { return table_ != nullptr; }
    std::optional<Agreement> find(Value id) const;
    RootedVector<Agreement> all() const;
    void put(const Agreement& agreement);
    void remove(Value id);

    /// The contents that the agreements are about; nothing if they are not known.
    std::optional<std::string> bytes() const;
    void setBytes(const std::string& bytes);

    /// The same, until the text is revised in memory; `setBytes` then leaves these alone.
    std::optional<std::string> bytesOnDisk() const { return bytesUnder("BYTES"_s); }
    void setBytesOnDisk(const std::string& bytes);
    void beginRevising();
    bool hasUnsavedText() const { return revisedText() && bytes() != bytesOnDisk(); }

    /// What they were before the last save, if that took a definition out.
    std::optional<std::string> bytesBeforeRemoval() const { return bytesUnder("BEFORE"_s); }
    void keepBytesAsBeforeRemoval(const std::string& bytes);

    /// A list of (id . fingerprint of the tags), for the leaves in their order.
    Value order() const;
    void setOrder(Value order);

private:
    std::optional<std::string> bytesUnder(Value key) const;

    /// (TEXT paragraph...), which is edited in place, so that UNDO can take one revision from under later ones.
    Value revisedText() const { return exists() ? table_->get("TEXT"_s) : NIL; }

    HashArray* table_;
};

}  // namespace reprise
