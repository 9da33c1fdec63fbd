#pragma once

#include "core/files/file_contents.h"
#include "core/files/placement.h"

namespace reprise {

/// What becomes of the values that a file has given and that a program has changed.
enum class ProgramsValues : std::uint8_t { Left, Written };

/// The new text of a file: the old, with what has changed in memory spliced in. Make it a local variable.
class FileText {
public:
    FileText(Value file, ProgramsValues values);

    const std::string& bytes() const { return bytes_; }

    /// Brings the date and the map of a file with a header up to date.
    void finishForWriting();

    /// Those bytes become the file's own.
    void noteAgreed() const;

private:
    void findRenamed();
    void takeLeaf(const Leaf& leaf);
    std::optional<Agreement> formerSelfOf(const Leaf& leaf);
    std::optional<Agreement> formerExpressionOf(const Leaf& leaf);
    void update(const Leaf& leaf, const std::optional<Agreement>& before, const std::vector<std::size_t>& pieces);
    void updateValue(const Leaf& leaf, const Agreement& before, std::size_t piece);
    void updateMade(const Leaf& leaf, const Agreement& before);
    void noteNothingToWrite(const Leaf& leaf) const;
    void removeWhatIsGone();
    void removeMade(const Agreement& gone);
    void moveAsCommandsSay();
    std::size_t pieceWith(Value print) const;

    Value file_;
    ProgramsValues values_;
    FileState state_;
    ParsedFile old_;
    FormEdits edits_;
    RootedVector<Leaf> leaves_;
    std::unordered_map<Value, Value, ValueHash> formerIds_;
    Ids leafIds_;  ///< Of those that have kept their names.
    Ids claimed_;  ///< Those whose pieces have gone to a leaf with another id.
    Ids givenIds_;
    std::unordered_map<Value, std::vector<std::size_t>, ValueHash> piecesById_;
    Values prints_;
    RootedVector<Placed> placed_;
    RootedVector<std::pair<Agreement, std::size_t>> made_;
    Value orderAhead_;
    std::vector<std::string> leftValues_;
    std::string bytes_;
};

}  // namespace reprise
