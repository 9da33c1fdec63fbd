#pragma once

#include "ide/desktop/common/canvas.h"
#include "ide/session/views.h"

namespace reprise {

/// Draws a call graph that has been laid out.
class GraphCanvas : public Canvas {
    Q_OBJECT

public:
    void showGraph(CallGraph graph);
    const CallGraph& graph() const { return graph_; }

    /// The function drawn at a point of the widget, or nothing.
    QString nameAt(QPoint point) const;

Q_SIGNALS:
    void chosen(const QString& function);

protected:
    QSizeF pictureSize() const override;
    QPointF focalPoint() const override;
    void paintPicture(QPainter& painter, const QRectF& visible) const override;
    void clicked(QPointF point, Click click) override;

private:
    CallGraph graph_;
};

}  // namespace reprise
