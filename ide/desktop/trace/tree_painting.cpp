#include "ide/desktop/trace/tree_painting.h"

#include <QBuffer>
#include <QPainter>
#include <QPainterPath>

#include "ide/desktop/common/lisp_link.h"
#include "ide/desktop/common/theme.h"

namespace reprise {
namespace {

void paintEdge(QPainter& painter, QPointF from, QPointF to, const QPen& pen, bool isLegible) {
    painter.setPen(pen);
    if (!isLegible) return painter.drawLine(from, to);
    QPainterPath edge(from);
    edge.cubicTo(from.x(), (from.y() + to.y()) / 2, to.x(), (from.y() + to.y()) / 2, to.x(), to.y());
    painter.strokePath(edge, pen);
}

void paintNode(QPainter& painter, const CallTree::Node& node, CallState state, const theme::Colours& ink,
               bool hasFailed, bool isLegible) {
    painter.setBrush(state == CallState::Future ? ink.paper : ink.tint(node.fill));
    if (!isLegible) return painter.drawRect(boxOf(node));
    painter.drawRoundedRect(boxOf(node), 6, 6);
    if (state == CallState::Future) return;
    const QString label = qt(node.label);
    painter.setPen(hasFailed ? ink.error : ink.text);
    painter.drawText(boxOf(node), Qt::AlignCenter | Qt::TextSingleLine,
                     state == CallState::Ended ? label : label.left(label.lastIndexOf(" → ")) + " → ?");
    if (node.hiddenCalls == 0) return;
    painter.setPen(ink.accent);
    painter.drawText(boxOf(node).translated(0, CallTree::nodeHeight - 3), Qt::AlignCenter,
                     QString("+%L1").arg(node.hiddenCalls));
}

}  // namespace

void paintCallTree(QPainter& painter, const theme::Colours& ink, const QRectF& visible, const Recording& recording,
                   const CallTree& tree, const std::function<CallState(std::uint32_t)>& stateOf,
                   std::uint32_t selected) {
    const bool isLegible = painter.transform().m11() > 0.3;
    QFont font(theme::codeFamily);
    font.setPixelSize(static_cast<int>(CallTree::fontSize));
    font.setHintingPreference(QFont::PreferNoHinting);
    painter.setFont(font);
    const auto penOf = [&](CallState state) {
        return state == CallState::Running
                   ? QPen(ink.accent, isLegible ? 1.8 : 0)
                   : QPen(state == CallState::Future ? ink.line : ink.edge, painter.transform().m11() > 1 ? 1 : 0);
    };
    for (const CallTree::Node& node : tree.nodes) {
        if (node.parent == CallTree::noParent) continue;
        const QPointF from(tree.nodes[node.parent].x, node.y - CallTree::rowHeight + CallTree::nodeHeight);
        const QPointF to(node.x, node.y);
        if (visible.intersects(QRectF(from, to).normalized().adjusted(-1, 0, 1, 0)))
            paintEdge(painter, from, to, penOf(stateOf(node.call)), isLegible);
    }
    for (const CallTree::Node& node : tree.nodes) {
        if (!visible.intersects(boxOf(node).adjusted(0, 0, 0, CallTree::nodeHeight))) continue;
        const CallState state = stateOf(node.call);
        const bool hasFailed = state == CallState::Ended && recording.calls[node.call].end == Recording::End::Failed;
        painter.setPen(node.call == selected ? QPen(ink.accent, 3) : hasFailed ? QPen(ink.error) : penOf(state));
        paintNode(painter, node, state, ink, hasFailed, isLegible);
    }
}

QByteArray pngOfCallTree(const Recording& recording) {
    constexpr double margin = 20;
    constexpr double mostPixels = 40e6;
    constexpr double longestSide = 30'000;
    const CallTree tree = layOutCallTree(recording);
    const QRectF whole(-margin, -margin, tree.width + 2 * margin, tree.height + 2 * margin);
    const double scale = std::min({2.0, std::sqrt(mostPixels / whole.width() / whole.height()),
                                   longestSide / std::max(whole.width(), whole.height())});
    QImage picture((whole.size() * scale).toSize(), QImage::Format_RGB32);
    picture.fill(theme::lightColours().paper);
    QPainter painter(&picture);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(scale, scale);
    painter.translate(margin, margin);
    paintCallTree(
        painter, theme::lightColours(), whole, recording, tree, [](std::uint32_t) { return CallState::Ended; },
        Recording::noCall);
    painter.end();
    QBuffer bytes;
    picture.save(&bytes, "PNG");
    return bytes.data();
}

}  // namespace reprise
