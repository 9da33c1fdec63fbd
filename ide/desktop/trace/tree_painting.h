#pragma once

#include <QByteArray>
#include <QRectF>

#include "ide/desktop/common/theme.h"
#include "ide/session/views.h"

class QPainter;

namespace reprise {

/// How a call stands at the moment that is shown.
enum class CallState : std::uint8_t { Future, Running, Ended };

inline QRectF boxOf(const CallTree::Node& node) { return {node.corner.x, node.corner.y, node.width, node.height}; }

void paintCallTree(QPainter& painter, const theme::Colours& ink, const QRectF& visible, const Recording& recording,
                   const CallTree& tree, const std::function<CallState(std::uint32_t)>& stateOf,
                   std::uint32_t selected);

/// The whole tree, at twice its natural size if that is not huge. Any thread may ask.
QByteArray pngOfCallTree(const Recording& recording);

}  // namespace reprise
