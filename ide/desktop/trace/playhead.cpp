#include "ide/desktop/trace/playhead.h"

namespace reprise {

void Playhead::load(std::shared_ptr<const Recording> recording) {
    whole_ = std::move(recording);
    choose(usualChoice(*whole_));
    Q_EMIT recorded();
}

void Playhead::choose(std::vector<bool> choice) {
    Q_EMIT aboutToLoad();
    choice_ = std::move(choice);
    recording_ =
        std::ranges::count(choice_, false) == 0 ? whole_ : std::make_shared<Recording>(narrowed(*whole_, choice_));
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
