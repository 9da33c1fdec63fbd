#include "masterscope/name_set.h"

#include <algorithm>
#include <deque>
#include <memory>

#include "core/base/attention.h"

namespace reprise {
namespace {

using Names = std::unordered_set<Value, ValueHash>;

enum class Reach : std::uint8_t { Direct, Transitive };

Reach reachOf(const Verb& verb) { return verb.isSomehow ? Reach::Transitive : Reach::Direct; }

/// All that `next` leads to from `start`, in one step or, if `isTransitive`, in any number.
template <class Next>
std::vector<Value> reachable(const std::vector<Value>& start, Reach reach, Next next) {
    std::vector<Value> found;
    Names seen;
    const auto follow = [&](Value name) {
        checkInterrupt();
        for (const Value other : next(name)) {
            if (seen.insert(other).second) found.push_back(other);
        }
    };
    for (const Value name : start) follow(name);
    for (std::size_t index = 0; reach == Reach::Transitive && index < found.size(); ++index) follow(found[index]);
    return found;
}

Relations relationsFor(const Verb& verb, Relations kind) {
    return verb.isUse && kind != 0 && (verb.relations & kind) == 0 ? kind : verb.relations;
}

}  // namespace

NameSet NameSet::of(std::vector<Value> names) {
    const auto lookup = std::make_shared<Names>();
    std::erase_if(names, [&](Value name) { return !lookup->insert(name).second; });
    return {std::move(names), [lookup](Value name) { return lookup->contains(name); }};
}

NameSet NameSet::where(std::function<bool(Value)> test) { return {std::nullopt, std::move(test)}; }

std::vector<Value> NameSet::enumerate(const std::function<std::vector<Value>()>& universe) const {
    if (members) return *members;
    std::vector<Value> names = universe();
    std::erase_if(names, std::not_fn(contains));
    return names;
}

NameSet intersection(const NameSet& left, const NameSet& right) {
    NameSet both =
        NameSet::where([one = left.contains, other = right.contains](Value name) { return one(name) && other(name); });
    if (left.members || right.members)
        both.members = both.enumerate([&] { return left.members ? *left.members : *right.members; });
    both.kind = left.kind != 0 ? left.kind : right.kind;
    both.isQuestion = left.isQuestion || right.isQuestion;
    return both;
}

NameSet unionOf(const NameSet& left, const NameSet& right) {
    NameSet either =
        NameSet::where([one = left.contains, other = right.contains](Value name) { return one(name) || other(name); });
    if (left.members && right.members) {
        either.members = left.members;
        std::copy_if(right.members->begin(), right.members->end(), std::back_inserter(*either.members),
                     std::not_fn(left.contains));
    }
    either.kind = left.kind;
    return either;
}

NameSet complement(const NameSet& set) { return NameSet::where(std::not_fn(set.contains)); }

NameSet subjectsOf(Database& database, const Verb& verb, const NameSet& objects) {
    const Relations wanted = relationsFor(verb, objects.kind);
    const std::vector<Value> names =
        objects.enumerate([&] { return database.allObjects(wanted & ~anyOf(Relation::CallPrimitive)); });
    return NameSet::of(reachable(names, reachOf(verb), [&](Value name) { return database.subjectsOf(name, wanted); }));
}

NameSet objectsOf(Database& database, const Verb& verb, const NameSet& subjects) {
    const std::vector<Value> functions = subjects.enumerate([&] { return database.functions(); });
    const auto objects = [&](Relations wanted) {
        return reachable(functions, reachOf(verb),
                         [&](Value function) { return database.objectsOf(function, wanted); });
    };
    NameSet found = NameSet::of(objects(verb.relations));
    if ((verb.relations & anyOf(Relation::CallPrimitive)) != 0)
        found.members = objects(verb.relations & relations::listedCalls);
    return found;
}

NameSet functionsOnPath(Database& database, const PathOptions& options) {
    const auto spread = [&](const NameSet& ends, Towards towards) {
        const bool forwards = towards == Towards::Callees;
        std::vector<Value> names = intersection(ends, options.allowed).enumerate([&] { return database.functions(); });
        const std::vector<Value> further = reachable(names, Reach::Transitive, [&](Value name) {
            std::vector<Value> next = forwards ? database.objectsOf(name, relations::listedCalls)
                                               : database.subjectsOf(name, relations::call);
            std::erase_if(next, [&](Value other) {
                return !options.allowed.contains(other) || options.opaque.contains(forwards ? name : other);
            });
            return next;
        });
        names.insert(names.end(), further.begin(), further.end());
        return NameSet::of(std::move(names));
    };
    return intersection(options.from ? spread(*options.from, Towards::Callees) : NameSet(),
                        options.to ? spread(*options.to, Towards::Callers) : NameSet());
}

std::vector<std::vector<Value>> shortestPaths(Database& database, const PathOptions& options, std::size_t most) {
    // The number of paths grows exponentially, so the partial ones are bounded too.
    constexpr std::size_t mostTried = 50'000;
    const NameSet onPath = functionsOnPath(database, options);
    const bool forwards = options.from.has_value();
    std::deque<std::vector<Value>> pending;
    for (const Value start : intersection(options.from.value_or(options.to.value_or(NameSet())), onPath).enumerate([&] {
             return database.functions();
         }))
        pending.push_back({start});
    std::vector<std::vector<Value>> paths;
    for (std::size_t tried = 0; !pending.empty() && paths.size() < most; pending.pop_front()) {
        checkInterrupt();
        const std::vector<Value> path = pending.front();
        const bool hasGoal = options.from && options.to;
        const bool hasArrived = hasGoal && path.size() > 1 && options.to->contains(path.back());
        bool goesOn = false;
        for (const Value next : hasArrived || options.opaque.contains(path.back()) ? std::vector<Value>()
                                : forwards ? database.objectsOf(path.back(), relations::listedCalls)
                                           : database.subjectsOf(path.back(), relations::call)) {
            const bool isRepeat =
                std::find(path.begin(), path.end(), next) != path.end() && !(hasGoal && options.to->contains(next));
            if (!onPath.contains(next) || isRepeat) continue;
            goesOn = true;
            if (++tried <= mostTried) pending.emplace_back(path).push_back(next);
        }
        if (hasGoal ? hasArrived : !goesOn)
            paths.push_back(forwards ? path : std::vector<Value>(path.rbegin(), path.rend()));
    }
    return paths;
}

}  // namespace reprise
