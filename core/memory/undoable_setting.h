#pragma once

#include <functional>
#include <utility>

#include "core/memory/barrier.h"
#include "core/memory/collector.h"
#include "core/memory/heap.h"
#include "core/memory/roots.h"

namespace reprise {

/// State that C++ keeps, seen by the barrier as a slot. The slot's key is the thing that has the setting,
/// such as a stream, or NIL if there is only one.
class UndoableSetting : public MutableObject {
public:
    static constexpr Type tag = Type::Setting;
    using Getter = std::function<Value(Value owner)>;
    using Setter = std::function<void(Value owner, Value contents)>;

    UndoableSetting(Value name, Getter get, Setter set)
        : MutableObject(tag), name_(name), get_(std::move(get)), set_(std::move(set)) {}

    Value knownAs() const override { return name_; }
    void markParts(Marker& marker) const override { marker.mark(name_); }
    Value slot(Value owner) const override { return get_(owner); }

    void restoreSlot(Value owner, Value contents) override {
        beforeChange(owner);
        set_(owner, contents);
    }

    void beforeChange(Value owner) {
        const Place place{PlaceKind::Slot, this, owner};
        if (isFirstWrite(place)) reportWrite(place, get_(owner));
    }

private:
    Value name_;
    Getter get_;
    Setter set_;
};

/// Call it before changing a setting of `owner`. `name` is what the history calls the setting.
/// The first `get` and `set` given for a name are kept for good, so they must capture nothing short-lived.
inline void beforeChangingSetting(Value name, Value owner, UndoableSetting::Getter get, UndoableSetting::Setter set) {
    static RootedVector<UndoableSetting*> settings;
    for (UndoableSetting* setting : settings) {
        if (setting->knownAs() == name) return setting->beforeChange(owner);
    }
    settings.push_back(make<UndoableSetting>(name, std::move(get), std::move(set)));
    settings.back()->beforeChange(owner);
}

/// The same for a setting of the whole system.
inline void beforeChangingSetting(Value name, std::function<Value()> get, std::function<void(Value)> set) {
    beforeChangingSetting(
        name, NIL, [get = std::move(get)](Value /*owner*/) { return get(); },
        [set = std::move(set)](Value /*owner*/, Value contents) { set(contents); });
}

}  // namespace reprise
