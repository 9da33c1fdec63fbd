#pragma once

#include <QObject>

#include "ide/session/views.h"

namespace reprise {

/// The recording that all the views show, with the moment and the selected call that they share.
class Playhead : public QObject {
    Q_OBJECT

public:
    void load(std::shared_ptr<const Recording> recording);

    /// With the calls of all functions, and which of those the views show.
    const Recording& whole() const { return *whole_; }
    const std::vector<bool>& choice() const { return choice_; }
    void choose(std::vector<bool> choice);

    bool isEmpty() const { return timeline_.stepCount() == 0; }
    const Timeline& timeline() const { return timeline_; }
    const std::shared_ptr<const Recording>& recording() const { return recording_; }
    std::int64_t step() const { return step_; }
    std::uint32_t selected() const { return selected_; }

    /// Also selects the call that begins or ends then.
    void goTo(std::int64_t step);

    /// Leaves the moment as it is, unless the call has not begun by then.
    void select(std::uint32_t call);

Q_SIGNALS:
    void recorded();

    /// These two also come when the choice changes.
    void aboutToLoad();
    void loaded();
    void moved();

private:
    std::shared_ptr<const Recording> recording_ = std::make_shared<Recording>();
    std::shared_ptr<const Recording> whole_ = recording_;
    std::vector<bool> choice_;
    Timeline timeline_{recording_};
    std::int64_t step_ = 0;
    std::uint32_t selected_ = Recording::noCall;
};

}  // namespace reprise
