#pragma once

#include "ide/session/workspace/journal.h"
#include "ide/session/workspace/replay.h"
#include "ide/session/workspace/store.h"

namespace reprise {

/// The table `log`: which entries it has, when it is compacted, and which entries may then go.
class Log {
public:
    explicit Log(Journal& journal) : journal_(journal) {}

    /// `complain` hears of an entry that is damaged, which is passed over. Returns whether none was.
    bool replay(Store& store, Replay& replay, const std::function<void(const std::string&)>& complain);

    /// After a collection: whether most of the log is about what is dead, or the numbers are running out.
    bool isWasteful() const;
    bool isShortOfNumbers() const;

    /// Completes an entry with all that it mentions, and with a step of compaction if that is due.
    void append(Encoder& entry, Transaction& writes);

    /// The same for an entry that has everything, in place of all others.
    static void replace(Encoder& entry, Transaction& writes);
    void noteReplaced(std::size_t bytes);

private:
    Journal& journal_;
    std::int64_t firstId_ = 1;
    std::int64_t firstNeededId_ = 1;
    std::int64_t sweepId_ = 1;  ///< Where the sweep that is under way began.
    std::int64_t lastId_ = 0;
    std::size_t bytes_ = 0;       ///< Of the entries that are needed.
    std::size_t sweptBytes_ = 0;  ///< Of those since the sweep began.
    std::size_t compactBytes_ = 0;
};

}  // namespace reprise
