#include "core/debug/recording.h"

#include <fmt/core.h>

namespace reprise {

std::string_view Recording::outcomeOf(const Call& call) const {
    switch (call.end) {
        case End::Returned: return std::string_view(text).substr(call.valueStart, call.valueSize);
        case End::Failed: return "error";
        case End::Exited: return "left early";
        case End::Unrecorded: break;
    }
    return "unfinished";
}

std::string Recording::summary() const {
    return fmt::format("{}{} {}, {} deep", isCutShort ? "the first " : "", calls.size(),
                       calls.size() == 1 ? "call" : "calls", greatestDepth);
}

}  // namespace reprise
