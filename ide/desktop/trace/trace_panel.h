#pragma once

#include <QTimer>
#include <QWidget>

#include "ide/desktop/common/workbench.h"
#include "ide/desktop/trace/playhead.h"

class QTabBar;
class QToolButton;

namespace reprise {

class TreeCanvas;

/// The last recording in several views, with a time slider that moves them all.
class TracePanel : public QWidget {
    Q_OBJECT

public:
    enum class Direction : std::uint8_t { Back, On };

    struct Step {
        const char* title;  ///< In the menu.
        const char* keys;
        const char* label;                                         ///< On its button.
        std::int64_t (Timeline::*jump)(std::int64_t, bool) const;  ///< Null for a single step.
        Direction direction;
    };
    static std::span<const Step> steps();

    explicit TracePanel(Workbench& workbench);

    Playhead& playhead() { return playhead_; }
    void take(const Step& step);
    void togglePlaying();
    void showNextView();
    void save();

private:
    QWidget* makeTopRow(const std::function<void()>& fit);
    QWidget* makeChoices(TreeCanvas& tree);
    QWidget* makeTransport();

    LispLink& lisp_;
    Playhead playhead_;
    QTimer player_;
    QTabBar* chooser_;
    QToolButton* play_ = nullptr;
};

}  // namespace reprise
