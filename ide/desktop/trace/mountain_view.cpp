#include "ide/desktop/trace/mountain_view.h"

#include <QMouseEvent>
#include <QPainter>
#include <cmath>

#include "ide/desktop/common/lisp_link.h"
#include "ide/desktop/common/theme.h"

namespace reprise {

MountainView::MountainView(Playhead& playhead) : playhead_(playhead) {
    setMinimumSize(120, 80);
    setFocusPolicy(Qt::StrongFocus);
    setAccessibleName(tr("Depth against time"));
    connect(&playhead, &Playhead::loaded, this, &MountainView::fit);
    connect(&playhead, &Playhead::moved, this, [this] {
        const double x = xOf(playhead_.step());
        if (x < 0 || x > width()) showSteps(static_cast<double>(playhead_.step()) - shownSteps_ / 2, shownSteps_);
        update();
    });
}

void MountainView::fit() { showSteps(0, static_cast<double>(playhead_.timeline().stepCount())); }

void MountainView::showSteps(double first, double count) {
    constexpr std::uint32_t context = 8;
    const Timeline& timeline = playhead_.timeline();
    const double all = std::max(2.0, static_cast<double>(timeline.stepCount()));
    shownSteps_ = std::clamp(count, 2.0, all);
    firstStep_ = std::clamp(first, 0.0, all - shownSteps_);
    update();
    if (playhead_.isEmpty()) return;
    const auto reachesView = [&](std::uint32_t call) { return xOf(timeline.beginOf(call)) < width(); };
    const auto spansView = [&](std::uint32_t call) {
        return xOf(timeline.beginOf(call)) <= 0 && xOf(timeline.endOf(call)) >= width();
    };
    // Both of these hold up to some depth and no further, so each is found by halving.
    const auto deepestWhere = [&](const auto& holds) {
        std::uint32_t depth = 1;
        for (std::uint32_t end = timeline.recording().greatestDepth + 1; end - depth > 1;) {
            const std::uint32_t middle = depth + (end - depth) / 2;
            const Timeline::Calls calls = timeline.callsFrom(middle, static_cast<std::int64_t>(firstStep_));
            (!calls.empty() && holds(calls.front()) ? depth : end) = middle;
        }
        return depth;
    };
    lowest_ = std::max(deepestWhere(spansView), context + 1) - context;
    highest_ = deepestWhere(reachesView);
}

double MountainView::rowHeight() const {
    return std::min(2.2 * fontMetrics().height(), (height() - topMargin()) / (highest_ - lowest_ + 1));
}

/// Calls narrower than a pixel are passed over a pixel at a time, and joined, so the cost depends on the width alone.
void MountainView::paintRow(QPainter& painter, std::uint32_t depth, const QRectF& row) const {
    const Timeline& timeline = playhead_.timeline();
    const Recording& recording = timeline.recording();
    const double grain = row.height() > 4 ? 1 : 3;
    for (double x = 0; x < width();) {
        const Timeline::Calls calls =
            timeline.callsFrom(depth, static_cast<std::int64_t>(std::floor(stepAt(x) + 1e-6)));
        if (calls.empty() || xOf(timeline.beginOf(calls.front())) > width()) return;
        const Recording::Call& call = timeline[calls.front()];
        const double left = std::max(x, xOf(timeline.beginOf(calls.front())));
        x = std::clamp(xOf(timeline.endOf(calls.front()) + 1), left + grain, width() + grain);
        const QRectF box(left, row.top(), x - left - (x - left > 5 ? 1 : 0), row.height() - (row.height() > 5 ? 1 : 0));
        const QColor colour = theme::colours().tint(distinctColour(recording.functionOf(call)));
        painter.fillRect(box, calls.front() == playhead_.selected()
                                  ? theme::colours().accent
                                  : colour.darker(box.width() > 5 ? 100 + 6 * static_cast<int>(depth % 2) : 112));
        if (box.width() < 44 || box.height() < painter.fontMetrics().height()) continue;
        painter.setPen(calls.front() == playhead_.selected() ? theme::colours().paper : theme::colours().text);
        const QString label = qt(recording.formOf(call)) + " → " + qt(recording.outcomeOf(call));
        painter.drawText(box, Qt::AlignCenter,
                         painter.fontMetrics().elidedText(label, Qt::ElideRight, static_cast<int>(box.width()) - 4));
    }
}

void MountainView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), theme::colours().paper);
    if (playhead_.isEmpty()) return;
    painter.setPen(theme::colours().faint);
    painter.drawText(QRectF(8, 0, width(), topMargin()), Qt::AlignVCenter,
                     tr("Depths %L1 to %L2, steps %L3 to %L4")
                         .arg(lowest_)
                         .arg(highest_)
                         .arg(std::llround(firstStep_) + 1)
                         .arg(std::llround(firstStep_ + shownSteps_)));
    painter.setFont(theme::codeFont(2));
    const double thickness = std::max(rowHeight(), 2.0);
    for (int row = 0; row * thickness / rowHeight() < highest_ - lowest_ + 0.5; ++row) {
        paintRow(painter, lowest_ + static_cast<std::uint32_t>(std::lround(row * thickness / rowHeight())),
                 {0, height() - (row + 1) * thickness, 0, thickness});
    }
    const double now = (xOf(playhead_.step()) + xOf(playhead_.step() + 1)) / 2;
    painter.fillRect(QRectF(now - 1, topMargin(), 2, height()), theme::colours().warning);
}

void MountainView::wheelEvent(QWheelEvent* event) {
    const double count = std::max(2.0, shownSteps_ * std::pow(1.003, -event->angleDelta().y()));
    showSteps(stepAt(event->position().x()) - event->position().x() / width() * count, count);
}

void MountainView::keyPressEvent(QKeyEvent* event) {
    switch (event->key()) {
        case Qt::Key_Left: return showSteps(firstStep_ - shownSteps_ / 8, shownSteps_);
        case Qt::Key_Right: return showSteps(firstStep_ + shownSteps_ / 8, shownSteps_);
        case Qt::Key_Equal:
        case Qt::Key_Plus: return showSteps(firstStep_ + shownSteps_ / 4, shownSteps_ / 2);
        case Qt::Key_Minus: return showSteps(firstStep_ - shownSteps_ / 2, shownSteps_ * 2);
        case Qt::Key_0: return fit();
        default: QWidget::keyPressEvent(event);
    }
}

void MountainView::mousePressEvent(QMouseEvent* event) {
    pressedAt_ = event->position().x();
    isClick_ = true;
}

void MountainView::mouseMoveEvent(QMouseEvent* event) {
    if (isClick_ && std::abs(event->position().x() - pressedAt_) < 4) return;
    isClick_ = false;
    showSteps(stepAt(std::exchange(pressedAt_, event->position().x()) - event->position().x()), shownSteps_);
}

void MountainView::mouseReleaseEvent(QMouseEvent* event) {
    if (!isClick_ || playhead_.isEmpty()) return;
    const Timeline& timeline = playhead_.timeline();
    playhead_.goTo(static_cast<std::int64_t>(stepAt(event->position().x())));
    const double depth = lowest_ + std::max(0.0, height() - event->position().y()) / rowHeight();
    if (depth < timeline[playhead_.selected()].depth)
        playhead_.select(timeline.callsFrom(static_cast<std::uint32_t>(depth), playhead_.step()).front());
}

}  // namespace reprise
