#pragma once

#include <map>
#include <set>

#include "core/memory/definitions.h"
#include "core/memory/roots.h"
#include "ide/session/drafts/draft_data.h"
#include "ide/session/workspace/store.h"
#include "ide/session/workspace/version.h"

namespace reprise {

/// Every version of each function, and of each property that defines something, such as MACRO.
/// A kind is FNS or the name of such a property.
class Versions : DefinitionObserver, RootSource {
public:
    Versions() = default;
    ~Versions() override;
    Versions(const Versions&) = delete;
    Versions& operator=(const Versions&) = delete;

    /// Takes what is in memory to be the latest versions of the file.
    void agreeWith(Store& store);

    /// Installs the latest versions. `complain` hears of any that is unreadable.
    static void installLatest(Store& store, const std::function<void(const std::string&)>& complain);

    /// For another file: a version of each definition in memory that differs from the latest there.
    static void addDiffering(Store& store, int event, Transaction& writes);

    /// The writes that give another file all the versions of this one.
    static Transaction copyOf(Store& store);

    /// The property is NIL for the whole list.
    void noteStore(Value name, Value property);

    void noteNewText(Value key);

    /// A version for each that has changed. One gets a text only if new text has been taken in since the last time.
    void addChanged(Store& store, int event, Transaction& writes);

    /// That version as it was written, if it or an earlier one has a text.
    static std::optional<Source> textOfVersion(Store& store, Value name, Value kind, std::int64_t number);

    /// Oldest first.
    static std::vector<Version> versionsOf(Store& store, Value name, Value kind);

    /// Numbered from 1, or from the latest if negative. NIL for one that says that there was no definition.
    static Value version(Store& store, Value name, Value kind, std::int64_t number);

    /// The kind under which the versions of FNS, MACROS, RECORDS or ADVICE are kept for the name.
    static Value kindFor(Value name, Value type);
    static void install(Value name, Value kind, Value definition);

private:
    class PropertyWatcher;

    /// The indices of the name and the kind.
    using Key = std::pair<std::uint32_t, std::uint32_t>;

    void definitionChanged(Value name) override;
    void markRoots(Marker& marker) override;
    void watch(Value name, Value kind, Value definition);

    std::set<Key> changed_;
    std::map<Key, std::int64_t> latest_;  ///< The fingerprint of each latest version.
    std::map<Key, Watcher*> watchers_;
    std::int64_t lastId_ = 0;
    std::size_t textsSeen_ = 0;
};

}  // namespace reprise
