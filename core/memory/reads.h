#pragma once

#include <unordered_set>

#include "core/memory/barrier.h"
#include "core/memory/roots.h"
#include "core/memory/watchers.h"

// What a macro reads while it runs is part of what its expansion is made from. Each place that is read gets one
// watcher, of the place and all that its contents reach, and whatever is being made depends on that. A watcher that
// has gone stale by the end was written by the macro itself, as a counter is, and is left out.
namespace reprise {

class ReadObservation {
public:
    /// Does nothing if `dependent` is null, or if reads are being observed already.
    explicit ReadObservation(Watcher* dependent);
    ~ReadObservation();
    ReadObservation(const ReadObservation&) = delete;
    ReadObservation& operator=(const ReadObservation&) = delete;

    /// Null unless reads are being observed.
    static ReadObservation* current() { return current_; }

    /// Returns the one that was current. While there is one, every call takes the machine's slow path.
    static ReadObservation* makeCurrent(ReadObservation* observation);

    enum class Reach : std::uint8_t { Contents, PlaceAlone };

    void notePlace(const Place& place, Reach reach = Reach::Contents);

    /// A read of the newest binding.
    void noteVariable(Value name, Reach reach = Reach::Contents);
    void noteSource(Watcher& source);

private:
    static inline ReadObservation* current_ = nullptr;

    Watcher* dependent_ = nullptr;
    std::ptrdiff_t outerBindings_ = 0;
    RootedVector<Watcher*> sources_;
    std::unordered_set<Place, PlaceHash> placesRead_;
    std::unordered_set<Watcher*> sourcesSeen_;
    bool sawOuterBinding_ = false;
};

inline void noteRead(const Place& place) {
    if (ReadObservation::current() != nullptr) [[unlikely]]
        ReadObservation::current()->notePlace(place);
}

/// The newest value of a variable, as something that may be observed.
inline Value observedValue(Value name) {
    if (ReadObservation::current() != nullptr) [[unlikely]]
        ReadObservation::current()->noteVariable(name);
    return symbolOf(name).value;
}

/// The barrier calls this for a place on a symbol; and for an object, with the key NIL.
void alertPlaceWatchers(const Place& place);

/// In `Symbol::valueReported`, where it keeps the machine from storing unasked.
constexpr Epoch valueIsWatched = Epoch{1} << 63U;

void forgetPlaceWatchers();

}  // namespace reprise
