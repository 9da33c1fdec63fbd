#pragma once

#include <unordered_map>

#include "core/memory/roots.h"
#include "ide/session/views.h"

namespace reprise {

/// The value that is being inspected, and the objects that it reaches, each under a number that it keeps.
class Inspection : RootSource {
public:
    void start(Value value, std::string title);

    /// As the objects are now.
    InspectionView view();

    /// The form that stores the value of `form` in a part of an object.
    Value storingForm(std::size_t object, std::size_t part, Value form);

private:
    void markRoots(Marker& marker) override;
    Value partsOf(Value object) const;
    std::size_t numberOf(Value object);

    std::string title_;
    std::vector<Value> objects_;
    std::unordered_map<Value, std::size_t, ValueHash> numbers_;
};

}  // namespace reprise
