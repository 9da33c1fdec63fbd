#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace reprise {

/// The calls of one traced run, in the order in which they began. It is plain data: arguments and values
/// are text, taken at the moment of the call, so any thread may look at it.
class Recording {
public:
    static constexpr std::uint32_t noCall = UINT32_MAX;

    enum class End : std::uint8_t { Returned, Failed, Exited, Unrecorded };

    struct Call {
        std::uint32_t parent = noCall;
        std::uint32_t after = 0;  ///< The first call that is not this one or under it.
        std::uint32_t depth = 1;
        End end = End::Unrecorded;
        std::uint32_t formStart = 0;  ///< These four are a stretch each of `text`.
        std::uint32_t valueStart = 0;
        std::uint16_t formSize = 0;
        std::uint16_t valueSize = 0;
    };

    /// "(FIB 3)".
    std::string_view formOf(const Call& call) const {
        return std::string_view(text).substr(call.formStart, call.formSize);
    }

    /// "2", or how the call ended if it gave no value.
    std::string_view outcomeOf(const Call& call) const;

    /// "44 calls, 10 deep".
    std::string summary() const;

    std::vector<Call> calls;
    std::string text;
    std::uint32_t greatestDepth = 0;
    bool isCutShort = false;
};

}  // namespace reprise
