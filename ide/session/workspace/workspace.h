#pragma once

#include "ide/session/workspace/log.h"
#include "ide/session/workspace/opening.h"
#include "ide/session/workspace/saved_events.h"
#include "ide/session/workspace/versions.h"

namespace reprise {

/// Keeps the Lisp world in a file: after each event, in one transaction, the event and all that it changed.
/// A failure to write is told once, and what was not written is tried again with the next.
class Workspace {
public:
    /// Fails if the file cannot be had; see `Store`.
    Workspace(const std::string& path, Assistant& assistant, const SystemVariables& system);

    /// Puts what the file holds in memory, which must be fresh. No code of the user's runs.
    Opening load();

    void save();

    /// Makes another file a workspace that holds what is in memory. One that is there already keeps its versions, and
    /// a copy of it is kept.
    void saveAs(const std::string& path);

    /// The same where there is no workspace.
    static void saveMemoryAs(const std::string& path, Assistant& assistant, const SystemVariables& system);

    /// Saves, and notes that this was no crash.
    void close();

    /// The definition with that key may have changed in its text alone.
    void noteNewText(Value key) { versions_.noteNewText(key); }

    std::string setting(const std::string& key) { return store_->setting(key); }
    bool saveSetting(const std::string& key, const std::string& value);

    /// Whether all that was last to be written is in the file.
    bool isSound() const { return !isFailing_ && store_->obstacle().empty(); }
    Store& store() { return *store_; }

    std::function<void(const std::string&)> tell;

private:
    using Complain = std::function<void(const std::string&)>;

    bool readFormat1(const Complain& complain);
    bool readLog(const Complain& complain);
    void migrate(const Complain& complain);
    void gatherChanges();
    void gatherWhole();
    void gatherLimits();
    bool flush();
    void moveToNewFile(Store::Presence presence);

    Assistant& assistant_;
    std::unique_ptr<Store> store_;
    Journal journal_;
    Log log_{journal_};
    SavedEvents events_{assistant_, journal_};
    Versions versions_;
    Transaction unwritten_;
    std::string savedLimits_;
    bool isFailing_ = false;
    bool isIncomplete_ = false;  ///< An entry was begun and not finished, so only writing everything will do.
};

}  // namespace reprise
