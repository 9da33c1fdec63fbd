#include "ide/desktop/trace/playhead.h"

namespace reprise {

void Playhead::load(std::shared_ptr<const Recording> recording) {
    Q_EMIT aboutToLoad();
    recording_ = std::move(recording);
    timeline_ = Timeline(recording_);
    step_ = std::max<std::int64_t>(timeline_.stepCount() - 1, 0);
    selected_ = isEmpty() ? Recording::noCall : timeline_.callAt(step_);
    Q_EMIT loaded();
    Q_EMIT moved();
}

void Playhead::goTo(std::int64_t step) {
    if (isEmpty()) return;
    step_ = std::clamp<std::int64_t>(step, 0, timeline_.stepCount() - 1);
    selected_ = timeline_.callAt(step_);
    Q_EMIT moved();
}

void Playhead::select(std::uint32_t call) {
    if (call == selected_ || call == Recording::noCall) return;
    selected_ = call;
    step_ = std::max(step_, timeline_.beginOf(call));
    Q_EMIT moved();
}

}  // namespace reprise
