#include "ide/desktop/history/event_delegate.h"

#include <QMouseEvent>
#include <QPainter>

#include "ide/desktop/common/lisp_link.h"
#include "ide/desktop/common/theme.h"

namespace reprise {
namespace {

void drawLine(QPainter& painter, const QRect& rect, const QString& text, const QColor& colour) {
    painter.setPen(colour);
    painter.drawText(rect, Qt::AlignVCenter,
                     painter.fontMetrics().elidedText(text.left(300).simplified(), Qt::ElideRight, rect.width()));
}

QString stateOf(const EventView& event) {
    const QString state = event.state == EventView::State::Undone   ? "undone"
                          : event.state == EventView::State::Failed ? "failed"
                                                                    : "done";
    return event.lossOfRecord.empty() ? state : state + ", no undo";
}

}  // namespace

QRect EventDelegate::actionRect(const QRect& row, const QFontMetrics& metrics, Action action) {
    int left = row.right() - 2;
    int width = 0;
    for (auto button = buttons.rbegin(); button != buttons.rend(); ++button) {
        width = metrics.horizontalAdvance(button->title) + 12;
        left -= width + 3;
        if (button->action == action) break;
    }
    return {left, row.center().y() + 1, width, row.height() / 2 - 3};
}

void EventDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
    if (index.parent().isValid()) return QStyledItemDelegate::paint(painter, option, index);
    const EventView& event = events_.at(static_cast<std::size_t>(index.row()));
    const bool showsActions = (option.state & (QStyle::State_MouseOver | QStyle::State_Selected)) != 0;
    const bool isFailed = event.state == EventView::State::Failed;
    const bool isUndone = event.state == EventView::State::Undone;
    painter->save();
    if ((option.state & QStyle::State_Selected) != 0) painter->fillRect(option.rect, theme::colours().selection);
    const QRect top(option.rect.left() + 2, option.rect.top() + 2, option.rect.width() - 8,
                    option.rect.height() / 2 - 2);
    const int stateWidth = option.fontMetrics.horizontalAdvance(stateOf(event));
    drawLine(*painter, top.adjusted(top.width() - stateWidth - 1, 0, 2, 0), stateOf(event),
             isFailed   ? theme::colours().error
             : isUndone ? theme::colours().warning
                        : theme::colours().faint);
    for (const auto& [title, action] : buttons) {
        if (!showsActions) break;
        const QRect button = actionRect(option.rect, option.fontMetrics, action);
        painter->setPen(theme::colours().line);
        painter->setBrush(theme::colours().paper);
        painter->drawRoundedRect(button, 3, 3);
        painter->setPen(theme::colours().accent);
        painter->drawText(button, Qt::AlignCenter, title);
    }
    QFont font = theme::codeFont(1);
    painter->setFont(font);
    QRect bottom = top.translated(0, top.height()).adjusted(12, 0, 0, 0);
    if (showsActions) bottom.setRight(actionRect(option.rect, option.fontMetrics, buttons.front().action).left() - 4);
    drawLine(*painter, bottom, qt(event.outcome),
             isFailed   ? theme::colours().error
             : isUndone ? theme::colours().faint
                        : theme::colours().accent);
    font.setStrikeOut(isUndone);
    painter->setFont(font);
    drawLine(*painter, top.adjusted(0, 0, -stateWidth - 8, 0),
             QString("%1  %2").arg(QString::number(event.number), qt(event.text)),
             isUndone ? theme::colours().faint : theme::colours().text);
    painter->restore();
}

QSize EventDelegate::sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const {
    return {100, index.parent().isValid() ? option.fontMetrics.height() + 6 : 2 * option.fontMetrics.height() + 16};
}

bool EventDelegate::editorEvent(QEvent* event, QAbstractItemModel* /*model*/, const QStyleOptionViewItem& option,
                                const QModelIndex& index) {
    if (event->type() != QEvent::MouseButtonRelease || index.parent().isValid()) return false;
    const auto* click = static_cast<QMouseEvent*>(event);
    if (click->button() != Qt::LeftButton) return false;
    for (const Button& button : buttons) {
        if (actionRect(option.rect, option.fontMetrics, button.action).contains(click->pos()))
            Q_EMIT chosen(index.row(), button.action);
    }
    return false;
}

}  // namespace reprise
