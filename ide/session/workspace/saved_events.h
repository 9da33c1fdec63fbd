#pragma once

#include "history/assistant.h"
#include "ide/session/workspace/decoder.h"
#include "ide/session/workspace/journal.h"
#include "ide/session/workspace/store.h"

namespace reprise {

/// The executive's history in a workspace: each event's text, and what UNDO needs of it.
class SavedEvents {
public:
    SavedEvents(Assistant& assistant, Journal& journal);
    ~SavedEvents();
    SavedEvents(const SavedEvents&) = delete;
    SavedEvents& operator=(const SavedEvents&) = delete;

    /// After the log has been replayed. `complain` hears of a record that cannot be read.
    void load(Store& store, NumberedHeap& heap, const std::function<void(const std::string&)>& complain);

    /// Those that are new or have changed since this was last called; what they mention has still to be written.
    void addChanged(Transaction& writes);
    void addAll(Transaction& writes);

    /// For events that have been restored in some other way.
    void takeAllAsSaved() { savedCount_ = assistant_.mainHistory().events.size(); }

private:
    void add(const Event& event, Transaction& writes);
    std::string recordOf(const Event& event);
    void readRecord(Decoder& record, Event& event) const;
    Event* eventNumbered(std::int64_t number) const;
    std::int64_t numberOf(const Event* event) const;

    Assistant& assistant_;
    Journal& journal_;
    std::size_t savedCount_ = 0;      ///< How many of the history's first events have been written.
    std::vector<const Event*> open_;  ///< Those of them that had not finished.
    std::vector<const Event*> dropped_;
};

}  // namespace reprise
