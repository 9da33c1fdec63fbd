#include "masterscope/harmless.h"

#include <utility>

namespace reprise {

Harmless::Harmless()
    : outerHooks_(hooks()), outerObserver_(observeWrites(this)), lastError_(symbolOf("\\LASTERROR"_s).value) {
    hooks().unboundVariable = hooks().undefinedFunction = nullptr;
    hooks().respell = nullptr;
    hooks().beforeCompiling = nullptr;
    hooks().beforeUnwinding = nullptr;
    hooks().failed = nullptr;
    hooks().serveRequests = hooks().paused = hooks().stepped = nullptr;
    beginEpoch();
}

Harmless::~Harmless() {
    observeWrites(nullptr);
    for (auto store = stores_.rbegin(); store != stores_.rend(); ++store) {
        try {
            restore(store->first, store->second);
        } catch (const std::exception&) {
            continue;  // Only a hash function of the user's can fail, and its table is then beyond help.
        }
    }
    symbolOf("\\LASTERROR"_s).value = lastError_;
    observeWrites(outerObserver_);
    hooks() = outerHooks_;
    beginEpoch();
}

void Harmless::beforeFirstWrite(const Place& place, Value contents) { stores_.emplace_back(place, contents); }

}  // namespace reprise
