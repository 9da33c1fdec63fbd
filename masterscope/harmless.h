#pragma once

#include "core/eval/hooks.h"
#include "core/memory/barrier.h"
#include "core/memory/roots.h"

namespace reprise {

/// While one exists, DWIM repairs nothing; and when it goes, whatever was stored meanwhile is put back.
/// Analysis has to run the user's macros, and must leave no trace of that.
class Harmless : WriteObserver {
public:
    Harmless();
    ~Harmless() override;
    Harmless(const Harmless&) = delete;
    Harmless& operator=(const Harmless&) = delete;

private:
    void beforeFirstWrite(const Place& place, Value contents) override;
    void afterOutsideEffect(std::string_view /*description*/) override {}

    Hooks outerHooks_;
    WriteObserver* outerObserver_;
    RootedVector<std::pair<Place, Value>> stores_;
    Value lastError_;
};

}  // namespace reprise
