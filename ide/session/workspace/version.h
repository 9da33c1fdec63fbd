#pragma once

#include <string>

namespace reprise {

/// One saved state of a definition.
struct Version {
    int event = 0;
    std::string date;
    std::string cause;  ///< The event's text.
};

}  // namespace reprise
