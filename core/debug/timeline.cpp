#include "core/debug/timeline.h"

#include <algorithm>
#include <numeric>

namespace reprise {

Timeline::Timeline(std::shared_ptr<const Recording> recording)
    : recording_(std::move(recording)),
      byDepth_(recording_->calls.size()),
      depthStarts_(recording_->greatestDepth + 3),
      totals_(recording_->functions.size()) {
    for (const Recording::Call& call : recording_->calls) ++depthStarts_[call.depth + 1];
    std::partial_sum(depthStarts_.begin(), depthStarts_.end(), depthStarts_.begin());
    std::vector<std::uint32_t> next = depthStarts_;
    std::vector<std::uint32_t> countedUpTo(totals_.size());
    for (std::uint32_t index = 0; index < byDepth_.size(); ++index) {
        const Recording::Call& call = (*this)[index];
        const std::uint32_t function = recording_->functionOf(call);
        const std::int64_t time = call.ended - call.began;
        byDepth_[next[call.depth]++] = index;
        ++totals_[function].calls;
        totals_[function].ownTime += time;
        if (call.parent != Recording::noCall) totals_[recording_->functionOf((*this)[call.parent])].ownTime -= time;
        if (index < countedUpTo[function]) continue;
        totals_[function].time += time;
        countedUpTo[function] = call.after;
    }
}

Timeline::Calls Timeline::callsFrom(std::uint32_t depth, std::int64_t step) const {
    const Calls level(byDepth_.data() + depthStarts_[depth], byDepth_.data() + depthStarts_[depth + 1]);
    return {std::ranges::partition_point(level, [&](std::uint32_t call) { return endOf(call) < step; }), level.end()};
}

std::uint32_t Timeline::callAt(std::int64_t step) const {
    std::uint32_t latest = 0;
    for (auto end = static_cast<std::uint32_t>(byDepth_.size()); end - latest > 1;) {
        const std::uint32_t middle = latest + (end - latest) / 2;
        (beginOf(middle) <= step ? latest : end) = middle;
    }
    // Since the latest call began, each step has ended one.
    const std::int64_t endsBefore = std::max<std::int64_t>(step - beginOf(latest) - 1, 0);
    return callsFrom(static_cast<std::uint32_t>((*this)[latest].depth - endsBefore), step).front();
}

Timeline::Calls Timeline::childrenOf(std::uint32_t call) const {
    if (call == Recording::noCall) return callsFrom(1, 0);
    const Calls later = callsFrom((*this)[call].depth + 1, beginOf(call));
    return {later.begin(), std::ranges::lower_bound(later, (*this)[call].after)};
}

std::int64_t Timeline::stepOver(std::int64_t step, bool isForwards) const {
    const std::uint32_t call = callAt(step);
    const std::int64_t otherEnd = isForwards ? endOf(call) : beginOf(call);
    return std::clamp<std::int64_t>(otherEnd != step ? otherEnd : step + (isForwards ? 1 : -1), 0, stepCount() - 1);
}

std::int64_t Timeline::stepOut(std::int64_t step, bool isForwards) const {
    const std::uint32_t call = callAt(step);
    const std::uint32_t outer = (*this)[call].parent == Recording::noCall ? call : (*this)[call].parent;
    return isForwards ? endOf(outer) : beginOf(outer);
}

std::uint32_t Timeline::find(std::string_view text, std::uint32_t call) const {
    for (std::size_t count = 1; count <= byDepth_.size(); ++count) {
        const auto next = static_cast<std::uint32_t>((call + count) % byDepth_.size());
        for (const std::string_view part : {recording_->formOf((*this)[next]), recording_->outcomeOf((*this)[next])}) {
            if (part.find(text) != std::string_view::npos) return next;
        }
    }
    return Recording::noCall;
}

}  // namespace reprise
