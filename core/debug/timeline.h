#pragma once

#include <memory>
#include <span>

#include "core/debug/recording.h"

namespace reprise {

/// A recording as a run of steps, two for each call: it begins, and it ends. It also indexes the calls by
/// depth, so that no view need walk all of them.
class Timeline {
public:
    using Calls = std::span<const std::uint32_t>;

    struct Total {
        std::size_t calls = 0;
        std::int64_t time = 0;     ///< Nanoseconds; a recursive call is counted once.
        std::int64_t ownTime = 0;  ///< Less the time of the recorded calls that it made.
    };

    explicit Timeline(std::shared_ptr<const Recording> recording);

    const Recording& recording() const { return *recording_; }
    const Recording::Call& operator[](std::uint32_t call) const { return recording_->calls[call]; }

    std::int64_t stepCount() const { return 2 * std::ssize(recording_->calls); }
    std::int64_t beginOf(std::uint32_t call) const { return 2 * std::int64_t{call} - (*this)[call].depth + 1; }
    std::int64_t endOf(std::uint32_t call) const { return 2 * std::int64_t{(*this)[call].after} - (*this)[call].depth; }

    /// The call that begins or ends at the step.
    std::uint32_t callAt(std::int64_t step) const;

    /// The calls at a depth, from 1, that have not ended before the step.
    Calls callsFrom(std::uint32_t depth, std::int64_t step) const;

    /// For `noCall`, the outermost calls.
    Calls childrenOf(std::uint32_t call) const;

    /// The next step that is not inside the call of this one, or the one before.
    std::int64_t stepOver(std::int64_t step, bool isForwards) const;

    /// The end of the caller, or its beginning.
    std::int64_t stepOut(std::int64_t step, bool isForwards) const;

    /// The next call after `call`, going round, whose form or outcome holds the text; or `noCall`.
    std::uint32_t find(std::string_view text, std::uint32_t call) const;

    /// In the order of the recording's functions.
    const std::vector<Total>& totals() const { return totals_; }

private:
    std::shared_ptr<const Recording> recording_;
    std::vector<std::uint32_t> byDepth_;
    std::vector<std::uint32_t> depthStarts_;
    std::vector<Total> totals_;
};

}  // namespace reprise
