#pragma once

#include <functional>
#include <optional>
#include <unordered_set>

#include "masterscope/database.h"

namespace reprise {

/// A set of the query language. Some can only be asked about a name: "any", "not called by F", "like A$".
struct NameSet {
    static NameSet of(std::vector<Value> names);
    static NameSet where(std::function<bool(Value)> test);

    /// Those of its members that it lists, or else those of `universe()` that it contains.
    std::vector<Value> enumerate(const std::function<std::vector<Value>()>& universe) const;

    std::optional<std::vector<Value>> members;
    std::function<bool(Value)> contains = [](Value) { return true; };
    Relations kind = 0;       ///< What USE means for it, if a word such as FIELD has said.
    bool isQuestion = false;  ///< It began with WHO or WHICH.
};

NameSet intersection(const NameSet& left, const NameSet& right);
NameSet unionOf(const NameSet& left, const NameSet& right);
NameSet complement(const NameSet& set);

struct Verb {
    Relations relations = 0;
    bool isUse = false;      ///< Its meaning follows the kind of its object.
    bool isSomehow = false;  ///< Through any chain of calls.
};

/// The functions that do that to any of `objects`, and the names that any of `subjects` does it to.
NameSet subjectsOf(Database& database, const Verb& verb, const NameSet& objects);
NameSet objectsOf(Database& database, const Verb& verb, const NameSet& subjects);

/// Which chains of calls are meant.
struct PathOptions {
    std::optional<NameSet> from;
    std::optional<NameSet> to;
    NameSet allowed;                   ///< AVOIDING and AMONG.
    NameSet opaque = NameSet::of({});  ///< NOTRACE: on the path, but not followed.
};

NameSet functionsOnPath(Database& database, const PathOptions& options);

/// Chains of calls without repetition, shortest first, and no more than `most`.
std::vector<std::vector<Value>> shortestPaths(Database& database, const PathOptions& options, std::size_t most);

}  // namespace reprise
