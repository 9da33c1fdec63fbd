#pragma once

#include <unordered_map>

#include "history/event.h"

namespace reprise {

/// Names places for people, as the form that reads them: (CADR Z), (GETPROP 'OWL 'LEGS), (GETD 'FOO).
/// A cell is named by the shortest way to it from a variable, a definition or a property, if one is near.
/// It holds values that are no roots: use it while no Lisp code runs.
class PlaceNames {
public:
    /// The places that will be asked about, so that the search can stop when it has found them.
    explicit PlaceNames(std::span<const Change> changes);

    std::string nameOf(const Place& place) const;

private:
    /// The place from which an object was first reached.
    using Ways = std::unordered_map<Value, Place, ValueHash>;

    /// `object` is the form for the object that the place is part of.
    static Value formFor(const Place& place, Value object);
    Value formFor(Value object) const;

    Ways ways_;
};

/// "X: 1 → 2, in FOO", a line for each place; past `most` lines, one that counts the rest.
std::vector<std::string> describeChanges(const Event& event, std::size_t most);

/// Calls `visit` with each place that `object` has, and what it holds.
void forPlacesIn(Value object, const std::function<void(const Place&, Value)>& visit);

}  // namespace reprise
