#pragma once

#include <string_view>

#include "core/memory/value.h"

// Numbers that change when the contents do. Workspaces store them, so the same contents must give the same
// number in every release. Each fits in a small integer.
namespace reprise {

std::int64_t fingerprintOfBytes(std::string_view bytes);

/// Of a huge or circular structure, only the first two million parts count.
std::int64_t fingerprintOf(Value value);

}  // namespace reprise
