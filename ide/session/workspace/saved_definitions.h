#pragma once

#include <map>
#include <unordered_set>

#include "core/memory/definitions.h"
#include "ide/session/workspace/store.h"
#include "ide/session/workspace/version.h"

namespace reprise {

/// Every version of each function, and of each property that defines something, such as MACRO.
/// A kind is FNS or the name of such a property.
class SavedDefinitions : DefinitionObserver {
public:
    explicit SavedDefinitions(Store& store) : store_(store) {}

    /// Which side is right where the two differ: the file's versions are installed, or memory's will be saved.
    enum class Prevailing : std::uint8_t { File, Memory };

    /// Reads the latest versions. `complain` hears of any that is unreadable.
    void load(Prevailing side, const std::function<void(const std::string&)>& complain);

    /// In a transaction, adds a version for each that has changed. `markSaved` must follow once it has committed.
    void save(int event);
    void markSaved();

    /// Oldest first.
    std::vector<Version> versionsOf(Value name, Value kind);

    /// Numbered from 1, or from the latest if negative. NIL for one that says that there was no definition.
    Value version(Value name, Value kind, std::int64_t number);

    /// The kind under which the versions of FNS, MACROS, RECORDS or ADVICE are kept for the name.
    static Value kindFor(Value name, Value type);
    static void install(Value name, Value kind, Value definition);

private:
    using Key = std::pair<std::uint32_t, std::uint32_t>;

    void definitionChanged(Value name) override { changedFunctions_.insert(name); }
    void saveIfChanged(Value name, Value kind, int event);

    Store& store_;
    std::unordered_set<Value, ValueHash> changedFunctions_;
    std::map<Key, std::int64_t> saved_;  ///< The fingerprint of each latest version, by the symbols' indices.
    std::map<Key, std::int64_t> uncommitted_;
};

}  // namespace reprise
