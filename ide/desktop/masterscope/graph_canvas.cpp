#include "ide/desktop/masterscope/graph_canvas.h"

#include <QPainter>
#include <QPainterPath>

#include "ide/desktop/common/lisp_link.h"
#include "ide/desktop/common/theme.h"

namespace reprise {
namespace {

QPointF pointOf(CallGraph::Point point) { return {point.x, point.y}; }
QRectF boxOf(const CallGraph::Node& node) {
    return {pointOf(node.centre) - pointOf(node.size) / 2, QSizeF(node.size.x, node.size.y)};
}

void drawEdge(QPainter& painter, const CallGraph::Edge& edge) {
    if (edge.curve.empty()) return;
    QPainterPath path(pointOf(edge.curve.front()));
    for (std::size_t index = 1; index + 2 < edge.curve.size(); index += 3) {
        path.cubicTo(pointOf(edge.curve[index]), pointOf(edge.curve[index + 1]), pointOf(edge.curve[index + 2]));
    }
    const QColor colour = edge.isRecursive ? theme::colours().warning : theme::colours().edge;
    painter.strokePath(path, QPen(colour, 1.1));
    const QPointF base = pointOf(edge.curve.back());
    const QPointF along = pointOf(edge.tip) - base;
    const QPointF across(-along.y() * 0.42, along.x() * 0.42);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawPolygon(QPolygonF({pointOf(edge.tip), base + across, base - across}));
}

}  // namespace

void GraphCanvas::showGraph(CallGraph graph) {
    if (graph == graph_) return;
    graph_ = std::move(graph);
    fit();
}

QSizeF GraphCanvas::pictureSize() const {
    QSizeF size(0, 0);
    for (const CallGraph::Node& node : graph_.nodes)
        size = size.expandedTo({boxOf(node).right(), boxOf(node).bottom()});
    return size;
}

QPointF GraphCanvas::focalPoint() const {
    return graph_.nodes.empty() ? QPointF() : pointOf(graph_.nodes.front().centre);
}

void GraphCanvas::paintPicture(QPainter& painter, const QRectF& /*visible*/) const {
    QFont font = theme::codeFont();
    font.setPixelSize(11);
    painter.setFont(font);
    for (const CallGraph::Edge& edge : graph_.edges) drawEdge(painter, edge);
    for (const CallGraph::Node& node : graph_.nodes) {
        painter.setPen(!node.isDefined    ? QPen(theme::colours().error, 1, Qt::DashLine)
                       : node.isRecursive ? QPen(theme::colours().warning, 1.8)
                                          : QPen(theme::colours().edge));
        painter.setBrush(&node == &graph_.nodes.front() ? theme::colours().selection
                         : node.isDefined               ? theme::colours().panel
                                                        : theme::colours().paper);
        painter.drawRoundedRect(boxOf(node), 6, 6);
        painter.setPen(node.isDefined ? theme::colours().text : theme::colours().error);
        painter.drawText(boxOf(node), Qt::AlignCenter, qt(node.name));
    }
}

QString GraphCanvas::nameAt(QPoint point) const {
    for (const CallGraph::Node& node : graph_.nodes) {
        if (boxOf(node).contains(toPicture(point))) return qt(node.name);
    }
    return {};
}

void GraphCanvas::clicked(QPointF point, Click click) {
    if (const QString name = nameAt(toWidget(point)); !name.isEmpty() && click == Click::Single) Q_EMIT chosen(name);
}

}  // namespace reprise
