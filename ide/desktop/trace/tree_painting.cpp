#include "ide/desktop/trace/tree_painting.h"

#include <QBuffer>
#include <QPainter>
#include <QPainterPath>

#include "ide/desktop/common/lisp_link.h"
#include "ide/desktop/common/theme.h"

namespace reprise {
namespace {

QPointF pointOf(CallTree::Point point) { return {point.x, point.y}; }

void paintEdge(QPainter& painter, const CallTree::Edge& edge, QPen pen, bool isLegible) {
    const auto& [from, leaving, arriving, to] = edge.points;
    if (edge.kind == CallTree::Edge::Kind::Repeat) pen.setStyle(Qt::DashLine);
    painter.setPen(pen);
    if (!isLegible) return painter.drawLine(pointOf(from), pointOf(to));
    QPainterPath curve(pointOf(from));
    curve.cubicTo(pointOf(leaving), pointOf(arriving), pointOf(to));
    painter.strokePath(curve, pen);
    if (edge.kind != CallTree::Edge::Kind::Return) return;
    for (const double side : {-3, 3}) painter.drawLine(pointOf(to), pointOf(to) + QPointF(5, side));
}

void paintNode(QPainter& painter, const CallTree::Node& node, CallState state, const theme::Colours& ink,
               bool hasFailed, bool isLegible) {
    painter.setBrush(state == CallState::Future ? ink.paper : ink.tint(node.fill));
    if (!isLegible) return painter.drawRect(boxOf(node));
    painter.drawRoundedRect(boxOf(node), 6, 6);
    if (state == CallState::Future) return;
    const auto write = [&](const CallTree::Words& words, const QString& text, const QColor& colour) {
        painter.setPen(colour);
        painter.drawText(QRectF(words.at.x, words.at.y - CallTree::lineHeight / 2, words.width, CallTree::lineHeight),
                         Qt::AlignVCenter | Qt::TextSingleLine | Qt::TextDontClip, text);
    };
    write(node.form, qt(node.form.text), ink.text);
    state == CallState::Ended ? write(node.outcome, qt(node.outcome.text), hasFailed ? ink.error : ink.success)
                              : write(node.outcome, "→ ?", ink.faint);
    write(node.note, qt(node.note.text), ink.accent);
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
    for (const CallTree::Edge& edge : tree.edges) {
        const bool isToCome = edge.kind == CallTree::Edge::Kind::Return && stateOf(edge.call) != CallState::Ended;
        if (!isToCome && visible.intersects(QRectF(pointOf(edge.points.front()), pointOf(edge.points.back()))
                                                .normalized()
                                                .adjusted(-30, -1, 30, 1)))
            paintEdge(painter, edge, penOf(stateOf(edge.call)), isLegible);
    }
    for (const CallTree::Node& node : tree.nodes) {
        if (!visible.intersects(boxOf(node).united({pointOf(node.outcome.at), QSizeF(node.outcome.width, 1)})))
            continue;
        const CallState state = stateOf(node.call);
        const bool hasFailed = state == CallState::Ended && recording.calls[node.call].end == Recording::End::Failed;
        painter.setPen(node.call == selected ? QPen(ink.accent, 2.5) : hasFailed ? QPen(ink.error) : penOf(state));
        paintNode(painter, node, state, ink, hasFailed, isLegible);
    }
}

QByteArray pngOfCallTree(const Recording& recording) {
    constexpr double margin = 20;
    constexpr double mostPixels = 40e6;
    constexpr double longestSide = 30'000;
    const CallTree tree = treeForPrinting(recording);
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
