#include "ide/desktop/trace/tree_canvas.h"

#include <QPainter>
#include <QPainterPath>

#include "ide/desktop/common/lisp_link.h"
#include "ide/desktop/common/theme.h"

namespace reprise {
namespace {

QRectF boxOf(const CallTree::Node& node) { return {node.x - node.width / 2, node.y, node.width, CallTree::nodeHeight}; }

}  // namespace

void TreeCanvas::showRecording(std::shared_ptr<const Recording> recording) {
    recording_ = std::move(recording);
    unfolded_.clear();
    selected_ = Recording::noCall;
    tree_ = layOutCallTree(*recording_);
    fit();
}

QPointF TreeCanvas::focalPoint() const { return tree_.nodes.empty() ? QPointF() : boxOf(tree_.nodes.front()).center(); }

const CallTree::Node* TreeCanvas::nodeOf(std::uint32_t call) const {
    const auto found = std::ranges::find(tree_.nodes, call, &CallTree::Node::call);
    return found == tree_.nodes.end() ? nullptr : &*found;
}

void TreeCanvas::paintPicture(QPainter& painter, const QRectF& visible) const {
    const bool isLegible = painter.transform().m11() > 0.3;
    QFont font = theme::codeFont();
    font.setPixelSize(static_cast<int>(CallTree::fontSize));
    font.setHintingPreference(QFont::PreferNoHinting);
    painter.setFont(font);
    for (const CallTree::Node& node : tree_.nodes) {
        if (node.parent == CallTree::noParent) continue;
        const QPointF from(tree_.nodes[node.parent].x, node.y - CallTree::rowHeight + CallTree::nodeHeight);
        if (!visible.intersects(QRectF(from, QPointF(node.x, node.y)).normalized().adjusted(-1, 0, 1, 0))) continue;
        const double middle = (from.y() + node.y) / 2;
        QPainterPath edge(from);
        edge.cubicTo(from.x(), middle, node.x, middle, node.x, node.y);
        painter.strokePath(edge, QPen(theme::edge, 0));
    }
    for (const CallTree::Node& node : tree_.nodes) {
        if (visible.intersects(boxOf(node).adjusted(0, 0, 0, CallTree::nodeHeight)))
            paintNode(painter, node, isLegible);
    }
}

void TreeCanvas::paintNode(QPainter& painter, const CallTree::Node& node, bool isLegible) const {
    const bool hasFailed = recording_->calls[node.call].end == Recording::End::Failed;
    painter.setPen(node.call == selected_ ? QPen(theme::accent, 2.5) : QPen(hasFailed ? theme::error : theme::edge, 0));
    painter.setBrush(QColor::fromRgb(node.fill));
    if (!isLegible) return painter.drawRect(boxOf(node));
    painter.drawRoundedRect(boxOf(node), 6, 6);
    painter.setPen(hasFailed ? theme::error : theme::text);
    painter.drawText(boxOf(node), Qt::AlignCenter | Qt::TextSingleLine, qt(node.label));
    if (node.hiddenCalls == 0) return;
    painter.setPen(theme::accent);
    painter.drawText(boxOf(node).translated(0, CallTree::nodeHeight - 3), Qt::AlignCenter,
                     QString("+%L1").arg(node.hiddenCalls));
}

void TreeCanvas::clicked(QPointF point, bool isDouble) {
    const auto found = std::ranges::find_if(tree_.nodes, [&](const CallTree::Node& node) {
        return boxOf(node).adjusted(0, 0, 0, node.hiddenCalls > 0 ? CallTree::nodeHeight : 0).contains(point);
    });
    if (found == tree_.nodes.end()) return;
    selected_ = found->call;
    if (isDouble) {
        const QPointF before = boxOf(*found).center();
        const auto index = static_cast<std::size_t>(found - tree_.nodes.begin());
        unfolded_[selected_] = std::ranges::find(tree_.nodes, index, &CallTree::Node::parent) == tree_.nodes.end();
        tree_ = layOutCallTree(*recording_, unfolded_);
        if (const CallTree::Node* node = nodeOf(selected_)) keepInPlace(before, boxOf(*node).center());
    }
    update();
    Q_EMIT chosen(selected_);
}

}  // namespace reprise
