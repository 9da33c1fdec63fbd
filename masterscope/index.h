#pragma once

#include <functional>
#include <map>
#include <memory>
#include <unordered_map>
#include <unordered_set>

#include "core/memory/definitions.h"
#include "core/memory/roots.h"
#include "core/memory/watchers.h"
#include "masterscope/database.h"

namespace reprise {

std::vector<std::string> sourceFilesUnder(const std::string& folder);

/// Keeps the database true. A change only marks a function; the next question has it analysed again.
class Index : DefinitionObserver, RootSource {
public:
    Index() = default;
    ~Index() override;
    Index(const Index&) = delete;
    Index& operator=(const Index&) = delete;

    /// Up to date.
    Database& database();

    /// What the database describes: the definition in memory, or else the one read from a file; or NIL.
    Value sourceOf(Value function) const;

    /// Whether the name means anything, or is mentioned by any function.
    bool isKnown(Value name);

    /// The name that a user who typed this one meant, by the rule of letter case.
    Value nameMeant(Value typed);

    /// The file that a function was only read from; empty if it is defined in memory.
    std::string fileOf(Value function) const;

    /// For each file that was read, its functions in their order.
    const std::map<std::string, std::vector<Value>>& readFiles() const { return readFiles_; }

    /// Reads the functions of a file, or of the source files under a folder, without defining them.
    /// Returns a message for each file that could not be read.
    std::vector<std::string> addPath(const std::string& path);

    /// Reads what was added in earlier runs of the workspace, unless that has been done. Opening leaves it, to be
    /// quick.
    void readEarlierPaths();

    void reanalyse(Value function) { definitionChanged(function); }

    /// Forgets a function until it next changes.
    void erase(Value function);

private:
    class Dependencies;

    struct ReadFunction {
        std::string file;
        Value definition;
    };

    void definitionChanged(Value name) override { stale_.insert(name); }
    void markRoots(Marker& marker) override;
    void update(Value function);
    void addFile(const std::string& path);
    void addDefinitions(Value form, const std::string& path);

    std::unique_ptr<Database> database_;  ///< Opened by the first question, to keep the start quick.
    std::unordered_set<Value, ValueHash> stale_;
    std::unordered_set<Value, ValueHash> pathsRead_;
    std::unordered_map<Value, Watcher*, ValueHash> dependencies_;
    std::unordered_map<Value, ReadFunction, ValueHash> readFunctions_;
    std::map<std::string, std::vector<Value>> readFiles_;
};

}  // namespace reprise
