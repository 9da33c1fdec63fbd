#pragma once

#include "core/files/file_contents.h"
#include "core/files/parsed_file.h"

// A file that has changed on disk is merged with memory by definition, three ways: what has changed on one side only
// is taken from that side.
namespace reprise {

/// Not if it is gone, or was never read or written.
bool hasChangedOnDisk(Value file);

/// What is on disk, with the revisions of the text that have not been saved.
MergedText withUnsavedText(Value file, const std::string& onDisk);

/// Something that has changed on both sides.
struct Conflict {
    Value name;  ///< By which to choose a side: that of the definition, or a number for another form.
    Value mine;  ///< The forms; NIL where it has been taken out.
    Value theirs;
    Value id;
    Value key;
};

/// Each is T for all conflicts, or a list of names.
struct MergeChoices {
    Value mine;
    Value theirs;
};

/// Make it a local variable.
class DiskChanges {
public:
    /// LOAD replaces a function that is no file's, as it always has. A merge that nobody has asked for must not.
    enum class Occasion : std::uint8_t { Load, Merge, Revision };

    /// Changes nothing. Fails if the file cannot be read to its end.
    DiskChanges(Value file, const std::string& bytes, Occasion occasion = Occasion::Merge);

    /// The two sides as they would be written.
    std::pair<Text, Text> textsOf(const Conflict& conflict) const;

    const RootedVector<Conflict>& conflicts() const { return conflicts_; }

    /// Asks about the conflicts that the choices leave, or fails if nobody is there to ask.
    void decide(const MergeChoices& choices);

    /// The loader calls these two around the forms that it evaluates.
    void prepare();
    void keepMyFunctions() const;

    bool hasChangedThere(Value id) const { return changedThere_.contains(id); }

    /// What has changed in memory, and stays so.
    const Ids& pending() const { return pending_; }

    /// The functions that a form made when it last ran.
    RootedVector<Agreement> madeBy(Value print) const;

    /// The commands of a plain file that has those pieces.
    Value itemsWith(const RootedVector<Agreement>& pieces) const;

    /// After the agreement is noted.
    void finish() const;

private:
    void compare(const Agreement& before, const Piece* theirs);
    void noteEarlierSettings();
    Value unsavedNamesake(Value key) const;
    const Leaf* leafWith(Value id) const;
    Value myFormOf(const Agreement& before, const Piece* theirs) const;
    bool mergeCommands(const Leaf& leaf, const Piece& theirs);
    bool askWhetherMine(const Conflict& conflict) const;
    void takeAway(Value key) const;

    Value file_;
    Occasion occasion_;
    ParsedFile disk_;
    RootedVector<Leaf> leaves_;
    RootedVector<Agreement> made_;
    Ids pending_;
    Ids changedThere_;
    RootedVector<Conflict> conflicts_;
    RootedVector<Conflict> keptMine_;
    RootedVector<Conflict> tookTheirs_;
    RootedVector<std::pair<Value, Value>> mergedCommands_;
    Values removedThere_;
    bool undefinesRemoved_ = true;
};

}  // namespace reprise
