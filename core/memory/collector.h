#pragma once

#include <vector>

#include "core/memory/object.h"

namespace reprise {

/// Marks what is reachable, with a stack of its own, so that no shape of data overflows anything.
class Marker {
public:
    Marker();

    /// Marks the value and all that it reaches; from `Object::markParts`, once that has returned.
    void mark(Value value);
    void mark(Args values);
    void markIfAny(const Object* object);

    /// The size of everything marked so far.
    std::size_t bytes() const { return bytes_; }

private:
    bool markOne(Value value);
    bool markObject(const Object& object);
    void drain();

    std::vector<Value> pending_;
    std::size_t bytes_ = 0;
    std::size_t cellsFollowed_ = 0;
    bool draining_ = false;
};

/// Frees what nothing reaches. The machine calls this at a poll. It gives up if an interrupt is waiting.
void collectGarbage();

}  // namespace reprise
