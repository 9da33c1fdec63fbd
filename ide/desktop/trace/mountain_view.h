#pragma once

#include <QWidget>

#include "ide/desktop/trace/playhead.h"

namespace reprise {

/// Depth against time, coloured by function. It pans and zooms as a canvas does, and a click goes to that call.
class MountainView : public QWidget {
    Q_OBJECT

public:
    explicit MountainView(Playhead& playhead);

    void fit();

protected:
    void paintEvent(QPaintEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    double stepAt(double x) const { return firstStep_ + x / width() * shownSteps_; }
    double xOf(std::int64_t step) const { return (static_cast<double>(step) - firstStep_) / shownSteps_ * width(); }
    double topMargin() const { return fontMetrics().height() + 8; }
    double rowHeight() const;
    void showSteps(double first, double count);
    void paintRow(QPainter& painter, std::uint32_t depth, const QRectF& row) const;

    Playhead& playhead_;
    double firstStep_ = 0;
    double shownSteps_ = 1;
    std::uint32_t lowest_ = 1;  ///< The depths that are shown: of a deep recursion, only those that change in view.
    std::uint32_t highest_ = 1;
    double pressedAt_ = 0;
    bool isClick_ = false;
};

}  // namespace reprise
