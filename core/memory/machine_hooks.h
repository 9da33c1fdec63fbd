#pragma once

#include <initializer_list>

#include "core/memory/value.h"

namespace reprise {

class Marker;

/// What the layers under the machine need of it. It installs these before anything is allocated.
struct MachineHooks {
    /// Runs a function of the user's, such as a hash function or a read macro.
    Value (*call)(Value function, std::initializer_list<Value> arguments) = nullptr;

    void (*markRoots)(Marker& marker) = nullptr;

    /// About how much `markRoots` has to look at.
    std::size_t (*stackBytes)() = nullptr;
};
inline MachineHooks machineHooks;

}  // namespace reprise
