#pragma once

#include <QWidget>

namespace reprise {

/// A picture to pan by dragging or in its overview, and to zoom with the wheel, or with the arrow keys, + and -; 0 fits
/// it.
class Canvas : public QWidget {
    Q_OBJECT

public:
    Canvas();

    /// Shows all of the picture, or its most important part if all would be too small to read.
    void fit();
    void fitAll();
    QPoint toWidget(QPointF point) const { return (point * scale_ + offset_).toPoint(); }
    void bringIntoView(QPointF point);
    double scale() const { return scale_; }
    bool showsAll() const;

protected:
    enum class Click : std::uint8_t { Single, Double };

    virtual QSizeF pictureSize() const = 0;
    virtual QPointF focalPoint() const = 0;
    virtual void paintPicture(QPainter& painter, const QRectF& visible) const = 0;

    /// Comes before fitting. Returns the smallest scale at which the picture can be read.
    virtual double arrangeFor(QSizeF /*room*/) { return 0.6; }
    virtual void clicked(QPointF /*point*/, Click /*click*/) {}

    QPointF toPicture(QPointF point) const { return (point - offset_) / scale_; }
    void keepInPlace(QPointF before, QPointF after);

    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;

private:
    void fitDownTo(double smallestScale);
    void zoom(double factor, QPointF around);

    /// Where the whole picture is drawn small, while not all of it is in view; otherwise empty.
    QRectF overview() const;
    void paintOverview(QPainter& painter) const;
    void moveByOverview(QPointF point);
    void pan(QPointF distance);

    double scale_ = 1;
    QPointF offset_;
    QPointF pressedAt_;
    bool isClick_ = false;
    bool isInOverview_ = false;
    bool followsSize_ = true;
};

}  // namespace reprise
