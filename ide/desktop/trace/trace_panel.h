#pragma once

#include <QTimer>
#include <QWidget>

#include "ide/desktop/common/workbench.h"
#include "ide/desktop/trace/playhead.h"

namespace reprise {

/// The last recording in several views, with a time slider that moves them all.
class TracePanel : public QWidget {
    Q_OBJECT

public:
    explicit TracePanel(Workbench& workbench);

    Playhead& playhead() { return playhead_; }

private:
    QWidget* makeTopRow(const std::function<void()>& fit);
    QWidget* makeTransport();
    void togglePlaying();

    LispLink& lisp_;
    Playhead playhead_;
    QTimer player_;
};

}  // namespace reprise
