#include "core/memory/reads.h"

#include <unordered_map>
#include <unordered_set>

#include "core/base/attention.h"
#include "core/memory/bindings.h"
#include "core/memory/collector.h"
#include "core/memory/heap.h"
#include "core/memory/properties.h"

namespace reprise {
namespace {

class PlaceWatcher : public Watcher {
public:
    PlaceWatcher() : Watcher(Type::Watcher) {}

private:
    void onStale() override {}
};

/// For each place, what watches the place alone, and what watches its contents too.
struct WatchedPlaces : RootSource {
    struct Watchers {
        Watcher* place = nullptr;
        Watcher* contents = nullptr;
        Watcher* usersStores = nullptr;  ///< For a place that macros write: it hears only of other stores.
    };

    void markRoots(Marker& marker) override {
        for (const auto& [place, watchers] : all) {
            marker.mark(place.key);
            marker.markIfAny(watchers.place);
            marker.markIfAny(watchers.contents);
            marker.markIfAny(watchers.usersStores);
        }
    }

    std::unordered_map<Place, Watchers, PlaceHash> all;
};

WatchedPlaces& watchedPlaces() {
    static WatchedPlaces instance;
    return instance;
}

Watcher& watcherOfPlace(const Place& place) {
    Watcher*& watcher = watchedPlaces().all[place].place;
    if (watcher == nullptr) watcher = make<PlaceWatcher>();
    if (place.kind == PlaceKind::TopValue) symbolOf(place.object).valueReported |= valueIsWatched;
    if (place.kind == PlaceKind::Slot) place.object.asObject()->asMutable()->isWatched = true;
    return *watcher;
}

Watcher& watcherOfUsersStores(const Place& place) {
    watcherOfPlace(place);
    Watcher*& watcher = watchedPlaces().all[place].usersStores;
    if (watcher == nullptr) watcher = make<PlaceWatcher>();
    return *watcher;
}

void watchAllOf(Value contents, Watcher& watcher) {
    std::unordered_set<Value, ValueHash> seen;
    for (std::vector<Value> pending{contents}; !pending.empty();) {
        const Value next = pending.back();
        pending.pop_back();
        MutableObject* object = next.isObject() ? next.asObject()->asMutable() : nullptr;
        if ((!next.isCons() && object == nullptr) || !seen.insert(next).second) continue;
        if (object != nullptr) {
            watcher.dependOn(watcherOfPlace({PlaceKind::Slot, next, NIL}));
            object->addParts(pending);
        } else {
            watcher.watchCell(next);
            pending.insert(pending.end(), {car(next), cdr(next)});
        }
    }
}

Watcher& watcherOfContents(const Place& place) {
    if (Watcher* known = watchedPlaces().all[place].contents; known != nullptr && !known->isStale()) return *known;
    Watcher& watcher = *make<PlaceWatcher>();
    watcher.dependOn(watcherOfPlace(place));
    // Looking at the place is no read of the macro's.
    ReadObservation* const observation = ReadObservation::makeCurrent(nullptr);
    if (place.kind == PlaceKind::Property) {
        watcher.dependOn(watcherOfPlace({PlaceKind::PropertyList, place.object, T}));
        watcher.watchCell(cdr(propertyTail(place.object, place.key)));
    }
    const Value contents = visibleContents(place);
    ReadObservation::makeCurrent(observation);
    watchAllOf(contents, watcher);
    return *(watchedPlaces().all[place].contents = &watcher);
}

}  // namespace

ReadObservation::ReadObservation(Watcher* dependent) {
    if (dependent == nullptr || current_ != nullptr) return;
    dependent_ = dependent;
    outerBindings_ = bindingStack.top - bindingStack.first;
    makeCurrent(this);
}

ReadObservation::~ReadObservation() {
    if (dependent_ == nullptr) return;
    makeCurrent(nullptr);
    // What was made under a caller's binding is good for this once.
    if (sawOuterBinding_) dependent_->makeStale();
    try {
        for (Watcher* source : sources_) {
            if (!source->isStale()) dependent_->dependOn(*source);
        }
        for (const Place& place : placesRead_) {
            const auto known = watchedPlaces().all.find(place);
            const bool isWritten = known == watchedPlaces().all.end() || known->second.contents == nullptr;
            if (isWritten) dependent_->dependOn(watcherOfUsersStores(place));
        }
    } catch (const std::exception&) {
        dependent_->makeStale();  // Memory is full, and the next allocation will say so.
    }
}

ReadObservation* ReadObservation::makeCurrent(ReadObservation* observation) {
    if (observation != nullptr) askAttention(Attention::Reads);
    if (observation == nullptr && current_ != nullptr) takeAttention(Attention::Reads);
    return std::exchange(current_, observation);
}

void ReadObservation::noteSource(Watcher& source) {
    if (&source != dependent_ && sourcesSeen_.insert(&source).second) sources_.push_back(&source);
}

void ReadObservation::notePlace(const Place& place, Reach reach) {
    if (symbolOf(place.object).isPrivate) return;
    // What the macro reads back after writing it is still its own.
    if (reach == Reach::Contents && !placesRead_.insert(place).second) return;
    sources_.push_back(reach == Reach::Contents ? &watcherOfContents(place) : &watcherOfPlace(place));
}

void ReadObservation::noteVariable(Value name, Reach reach) {
    Symbol& symbol = symbolOf(name);
    if (symbol.isPrivate) return;
    if (!isBoundOnStack(symbol)) return notePlace({PlaceKind::TopValue, name, NIL}, reach);
    const auto isIt = [&](const Binding& binding) { return binding.symbol == &symbol; };
    if (std::none_of(bindingStack.first + outerBindings_, bindingStack.top, isIt)) sawOuterBinding_ = true;
}

void alertPlaceWatchers(const Place& place) {
    if (watchedPlaces().all.empty()) return;
    const auto entry = watchedPlaces().all.extract(place);
    if (!entry) return;
    if (entry.mapped().place != nullptr) entry.mapped().place->makeStale();
    if (entry.mapped().usersStores == nullptr) return;
    if (ReadObservation::current() == nullptr) return entry.mapped().usersStores->makeStale();
    watchedPlaces().all[place].usersStores = entry.mapped().usersStores;
    watcherOfPlace(place);
}

void forgetPlaceWatchers() { watchedPlaces().all.clear(); }

}  // namespace reprise
