#pragma once

#include <optional>
#include <unordered_set>

#include "core/memory/roots.h"
#include "ide/session/workspace/encoder.h"
#include "ide/session/workspace/system_variables.h"

// Turns the stores that the barrier reports into entries of the log.
// Invariant: once an entry is made, all that a numbered thing or a symbol holds is numbered, and the log has its
// contents.
//
// Compaction is a sweep: it writes everything that has a number again, a little with each entry. When it has been all
// round, the entries from before it began are not needed. Programs may run between its steps, since their stores
// are written too.
namespace reprise {

class Journal : StoreListener, RootSource {
public:
    explicit Journal(const SystemVariables& system);
    ~Journal() override;
    Journal(const Journal&) = delete;
    Journal& operator=(const Journal&) = delete;

    /// From now on it hears of stores. `saved` are the variables that the log has.
    void listen(const std::vector<Value>& saved);

    /// Has the place written again, though nothing was stored.
    void rewrite(const Place& place) { beforeStore(place); }

    /// Whether the log keeps the place at all.
    bool isDurable(const Place& place) const;

    /// What has been stored since this was last called. Call `Encoder::addUnwritten` afterwards, as for the next two.
    void addStores(Encoder& entry);

    void beginSweep();
    bool isSweeping() const { return sweep_.has_value(); }

    /// Until the entry has about that many bytes, or the sweep is over.
    void continueSweep(Encoder& entry, std::size_t bytes);

    /// Everything, with no regard to what the log has. A sweep that is under way is not disturbed.
    void addWhole(Encoder& entry);

    /// When the numbers are running out. Only `addWhole` can follow.
    void renumber();

    Numbering numbering;

    /// Hears of each property that is stored into; the key is NIL for a whole list.
    std::function<void(Value name, Value property)> afterPropertyStore;

private:
    /// How far a sweep has come. A collection only moves objects towards the start of the heap's list, so that is
    /// walked backwards.
    struct Sweep {
        std::uintptr_t address = 0;
        std::size_t objectsLeft = 0;
        std::size_t symbols = 0;
    };

    void beforeStore(const Place& place) override;
    void markRoots(Marker& marker) override;
    bool advance(Sweep& sweep, Encoder& entry, std::size_t bytes);
    void addSymbol(Encoder& entry, Value name);

    const SystemVariables& system_;
    std::vector<Value> cells_;
    std::vector<Place> slots_;
    std::unordered_set<Place, PlaceHash> symbolPlaces_;
    std::unordered_set<Value, ValueHash> savedSystemVariables_;
    std::optional<Sweep> sweep_;
    bool isListening_ = false;
};

}  // namespace reprise
