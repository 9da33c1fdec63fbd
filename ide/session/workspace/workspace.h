#pragma once

#include "history/assistant.h"
#include "ide/session/workspace/opening.h"
#include "ide/session/workspace/saved_data.h"
#include "ide/session/workspace/saved_definitions.h"

namespace reprise {

/// Keeps the Lisp world in a file: definitions and the history's text after every event, and data now and then.
/// A failure to write is told once, and what was not written is tried again with the next.
class Workspace {
public:
    /// The history goes back this far after opening; the file keeps all of it.
    static constexpr std::int64_t eventsRestored = 1000;

    Workspace(const std::string& path, Assistant& assistant, const InitialValues& initial);

    /// Puts what the file holds in memory, which must be fresh. No code of the user's runs.
    Opening load();

    /// Makes the file hold what is in memory instead, keeping its earlier versions.
    void takeOver();

    void saveEvents();
    bool hasUnsavedData() const { return hasUnsavedData_ && !isFailing_ && store_.obstacle().empty(); }

    /// Gives up, to be asked again later, as soon as `isWanted` says that there is something else to do.
    void saveAll(const std::function<bool()>& isWanted = nullptr);

    /// Saves everything, and notes that this was no crash.
    void close();

    std::string setting(const std::string& key) { return store_.setting(key); }
    bool saveSetting(const std::string& key, const std::string& value);

    /// Whether all that was last to be written is in the file.
    bool isSound() const { return !isFailing_ && store_.obstacle().empty(); }
    const std::string& path() const { return path_; }
    SavedDefinitions& definitions() { return definitions_; }

    std::function<void(const std::string&)> tell;

private:
    bool attempt(const std::function<void()>& changes);
    void loadEvents();
    void noteCrash(Opening& opening);

    std::string path_;
    Assistant& assistant_;
    const InitialValues& initial_;
    Store store_;
    SavedDefinitions definitions_{store_};
    std::size_t savedEvents_ = 0;  ///< How many of the history's first events are in the file.
    bool hasUnsavedData_ = false;
    bool isFailing_ = false;
};

}  // namespace reprise
