#include "masterscope/graph_search.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/base/errors.h"
#include "core/eval/translator.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

class Search {
public:
    Search(Index& index, Value centre) : index_(index), names_{centre} {}

    /// The functions one call further out than `frontier`, callers or callees, which are all added.
    std::vector<Value> widen(const std::vector<Value>& frontier, Towards towards) {
        std::vector<Value> found;
        for (const Value name : frontier) {
            for (const Value other :
                 towards == Towards::Callers ? index_.database().subjectsOf(name, relations::call) : calleesOf(name)) {
                if (positionOf(other) < names_.size()) continue;
                graph_.isCutShort = names_.size() == CallGraph::mostNodes;
                if (graph_.isCutShort) return {};
                names_.push_back(other);
                found.push_back(other);
            }
        }
        return found;
    }

    CallGraph finish() {
        for (const Value name : names_) {
            const bool isDefined = index_.sourceOf(name) || isKnownOperator(name);
            graph_.nodes.push_back({toUtf8(readableText(name)), isDefined, leadsBackToItself(name), {}, {}});
            for (const Value callee : calleesOf(name)) addEdge(positionOf(name), positionOf(callee));
        }
        markCycles();
        return graph_;
    }

private:
    std::vector<Value> calleesOf(Value name) {
        std::vector<Value> callees = index_.database().objectsOf(name, relations::call);
        std::erase_if(callees, [&](Value callee) { return !index_.sourceOf(callee) && isKnownOperator(callee); });
        return callees;
    }

    std::size_t positionOf(Value name) const {
        return static_cast<std::size_t>(std::find(names_.begin(), names_.end(), name) - names_.begin());
    }

    void addEdge(std::size_t from, std::size_t to) {
        if (to == names_.size()) return;
        if (graph_.edges.size() == CallGraph::mostEdges) {
            graph_.isCutShort = true;
        } else {
            graph_.edges.push_back({from, to, false, {}, {}});
        }
    }

    /// The way back may lead through functions that the picture leaves out.
    bool leadsBackToItself(Value name) {
        std::unordered_set<Value, ValueHash> seen;
        for (std::vector<Value> waiting{name}; !waiting.empty();) {
            const auto [known, isNew] = callees_.try_emplace(waiting.back());
            if (isNew) known->second = calleesOf(waiting.back());
            waiting.pop_back();
            for (const Value callee : known->second) {
                if (callee == name) return true;
                if (seen.insert(callee).second) waiting.push_back(callee);
            }
        }
        return false;
    }

    void markCycles() {
        std::vector<std::set<std::size_t>> reached(names_.size());
        for (bool hasGrown = true; std::exchange(hasGrown, false);) {
            for (const CallGraph::Edge& edge : graph_.edges) {
                const std::size_t before = reached[edge.from].size();
                reached[edge.from].insert(edge.to);
                if (edge.to != edge.from) reached[edge.from].insert(reached[edge.to].begin(), reached[edge.to].end());
                hasGrown = hasGrown || reached[edge.from].size() > before;
            }
        }
        for (CallGraph::Edge& edge : graph_.edges) edge.isRecursive = reached[edge.to].contains(edge.from);
    }

    Index& index_;
    std::vector<Value> names_;
    std::unordered_map<Value, std::vector<Value>, ValueHash> callees_;
    CallGraph graph_;
};

}  // namespace

CallGraph callGraphAround(Index& index, Value function, std::int64_t depth) {
    if (!index.sourceOf(requireSymbol(function)) && index.database().subjectsOf(function, relations::call).empty()) {
        failExpected(function, "the name of a function that you have defined or that you call");
    }
    Search search(index, function);
    std::vector<Value> callees{function};
    std::vector<Value> callers{function};
    for (; depth > 0 && !(callees.empty() && callers.empty()); --depth) {
        callees = search.widen(callees, Towards::Callees);
        callers = search.widen(callers, Towards::Callers);
    }
    return search.finish();
}

}  // namespace reprise
