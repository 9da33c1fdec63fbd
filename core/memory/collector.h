#pragma once

#include <vector>

#include "core/memory/object.h"

namespace reprise {

/// Marks what is reachable, with a stack of its own, so that no shape of data overflows anything.
class Marker {
public:
    /// Marks the value and all that it reaches; from `Object::markParts`, once that has returned.
    void mark(Value value);
    void mark(Args values);
    void markIfAny(const Object* object);

    /// The size of everything marked so far.
    std::size_t bytes() const { return bytes_; }

private:
    bool markOne(Value value);
    void follow(Value value);

    std::vector<Value> pending_;
    std::size_t bytes_ = 0;
    bool draining_ = false;
};

/// Frees what nothing reaches. The machine calls this at a poll.
void collectGarbage();

}  // namespace reprise
