#pragma once

#include <set>
#include <unordered_map>

#include "core/memory/barrier.h"
#include "ide/session/workspace/decoder.h"

namespace reprise {

/// Rebuilds memory from the entries of a log. Each record says what a place holds, so the last one wins. No Lisp code
/// runs, and none may until `finish` has.
class Replay {
public:
    /// Every entry goes through the first before any goes through the second, oldest first.
    void makeObjects(Decoder& entry);
    void applyRecords(Decoder& entry);

    void finish();

    /// The types of what the data held and could not be saved.
    std::set<std::string> lostTypes() const;

    NumberedHeap heap;
    std::vector<Value> savedVariables;

    /// Where those have come back as NIL.
    std::unordered_map<Place, Value, PlaceHash> lost;

private:
    /// The entries of a hash array, which cannot be looked up yet.
    struct Entries {
        std::vector<std::pair<Value, Value>> pairs;
        std::unordered_map<Value, std::size_t, ValueHash> places;
    };

    Value makeObject(Decoder& entry, Value earlier);
    Value takeFor(Decoder& entry, const Place& place);
    void fill(Decoder& entry, Value object);
    void takeSlot(Decoder& entry, Value object, Value key);
    void store(Value object, Value key, Value contents);

    std::unordered_map<Value, Entries, ValueHash> tables_;
    std::unordered_map<Value, Value, ValueHash> definitions_;
};

}  // namespace reprise
