#include "ide/desktop/common/canvas.h"

#include <QKeyEvent>
#include <QPainter>
#include <cmath>

#include "ide/desktop/common/theme.h"

namespace reprise {
namespace {

constexpr double margin = 8;
constexpr double zoomOfAPoint = 1.1;
constexpr double smallestScale = 0.002;

}  // namespace

Canvas::Canvas() {
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::OpenHandCursor);
    setMinimumSize(120, 80);
    theme::follow(*this, [this, before = theme::zoom()]() mutable {
        if (const int change = theme::zoom() - std::exchange(before, theme::zoom()); change != 0)
            zoom(std::pow(zoomOfAPoint, change), rect().center());
    });
}

void Canvas::fit() {
    const double larger = std::pow(zoomOfAPoint, theme::zoom());
    fitDownTo(larger * arrangeFor((QSizeF(size()) - QSizeF(2 * margin, 2 * margin)) / larger));
    followsSize_ = true;
}

void Canvas::fitAll() {
    fitDownTo(smallestScale);
    followsSize_ = false;
}

void Canvas::fitDownTo(double smallest) {
    const QSizeF picture = pictureSize().expandedTo({1, 1});
    scale_ = std::clamp(std::min((width() - 2 * margin) / picture.width(), (height() - 2 * margin) / picture.height()),
                        smallest, 1.5 * std::pow(zoomOfAPoint, theme::zoom()));
    const auto offsetFor = [this](double room, double size, double focus) {
        const double spare = room - size * scale_;
        return spare >= 2 * margin ? spare / 2 : std::clamp(room / 2 - focus * scale_, spare - margin, margin);
    };
    offset_ = {offsetFor(width(), picture.width(), focalPoint().x()),
               offsetFor(height(), picture.height(), focalPoint().y())};
    update();
}

void Canvas::bringIntoView(QPointF point) {
    if (!rect().adjusted(40, 15, -40, -15).contains(toWidget(point))) pan(rect().center() - toWidget(point));
}

void Canvas::keepInPlace(QPointF before, QPointF after) { pan((before - after) * scale_); }

void Canvas::pan(QPointF distance) {
    offset_ += distance;
    followsSize_ = false;
    update();
}

void Canvas::zoom(double factor, QPointF around) {
    const QPointF fixed = toPicture(around);
    scale_ = std::clamp(scale_ * factor, smallestScale, 6.0);
    pan(around - fixed * scale_ - offset_);
}

void Canvas::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), theme::colours().paper);
    painter.setRenderHint(QPainter::Antialiasing, scale_ > 0.3);
    painter.translate(offset_);
    painter.scale(scale_, scale_);
    paintPicture(painter, QRectF(toPicture({0, 0}), QSizeF(size()) / scale_));
    painter.resetTransform();
    if (!overview().isEmpty()) paintOverview(painter);
}

bool Canvas::showsAll() const {
    return QRectF(rect()).adjusted(-1, -1, 1, 1).contains(QRectF(offset_, pictureSize() * scale_));
}

QRectF Canvas::overview() const {
    if (pictureSize().isEmpty() || showsAll()) return {};
    const QSizeF small = pictureSize().scaled(QSizeF(size()) / 4, Qt::KeepAspectRatio).expandedTo({16, 16});
    return {QPointF(width() - small.width() - margin, height() - small.height() - margin), small};
}

void Canvas::paintOverview(QPainter& painter) const {
    const QRectF place = overview();
    const QTransform shrunk =
        QTransform::fromTranslate(place.x(), place.y())
            .scale(place.width() / pictureSize().width(), place.height() / pictureSize().height());
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.setPen(theme::colours().edge);
    painter.setBrush(theme::colours().panel);
    painter.drawRect(place.adjusted(-3, -3, 3, 3));
    painter.setTransform(shrunk);
    paintPicture(painter, {{0, 0}, pictureSize()});
    painter.resetTransform();
    painter.setPen(QPen(theme::colours().accent, 2));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(shrunk.mapRect(QRectF(toPicture({0, 0}), QSizeF(size()) / scale_)).intersected(place));
}

void Canvas::moveByOverview(QPointF point) {
    const QRectF place = overview();
    if (place.isEmpty()) return;
    const QPointF wanted((point.x() - place.x()) / place.width() * pictureSize().width(),
                         (point.y() - place.y()) / place.height() * pictureSize().height());
    pan(rect().center() - toWidget(wanted));
}

void Canvas::resizeEvent(QResizeEvent* /*event*/) {
    if (followsSize_) fit();
}

void Canvas::wheelEvent(QWheelEvent* event) { zoom(std::pow(1.0015, event->angleDelta().y()), event->position()); }

void Canvas::keyPressEvent(QKeyEvent* event) {
    constexpr double step = 60;
    switch (event->key()) {
        case Qt::Key_Left: return pan({step, 0});
        case Qt::Key_Right: return pan({-step, 0});
        case Qt::Key_Up: return pan({0, step});
        case Qt::Key_Down: return pan({0, -step});
        case Qt::Key_Equal:
        case Qt::Key_Plus: return zoom(1.25, rect().center());
        case Qt::Key_Minus: return zoom(0.8, rect().center());
        case Qt::Key_0: return fitAll();
        default: QWidget::keyPressEvent(event);
    }
}

void Canvas::mousePressEvent(QMouseEvent* event) {
    pressedAt_ = event->position();
    isInOverview_ = overview().contains(pressedAt_);
    isClick_ = event->button() == Qt::LeftButton && !isInOverview_;
    if (isInOverview_) moveByOverview(pressedAt_);
}

void Canvas::mouseMoveEvent(QMouseEvent* event) {
    if (isInOverview_) return moveByOverview(event->position());
    if (isClick_ && (event->position() - pressedAt_).manhattanLength() < 5) return;
    isClick_ = false;
    pan(event->position() - std::exchange(pressedAt_, event->position()));
}

void Canvas::mouseReleaseEvent(QMouseEvent* event) {
    if (std::exchange(isClick_, false)) clicked(toPicture(event->position()), Click::Single);
}

void Canvas::mouseDoubleClickEvent(QMouseEvent* event) { clicked(toPicture(event->position()), Click::Double); }

}  // namespace reprise
