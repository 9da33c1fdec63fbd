#pragma once

#include <cstdint>

namespace reprise {

enum class DwimMode : std::uint8_t {
    Ask,      ///< Takes one clear candidate in type-in, and asks about anything else.
    Trust,    ///< Takes the best clear candidate.
    Suggest,  ///< Only adds to the error message.
    Off,
};

}  // namespace reprise
