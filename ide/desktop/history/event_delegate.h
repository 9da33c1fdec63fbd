#pragma once

#include <QStyledItemDelegate>

#include "ide/session/views.h"

namespace reprise {

/// Draws an event as its input over its outcome, with its actions when it is pointed at or selected.
class EventDelegate : public QStyledItemDelegate {
    Q_OBJECT

public:
    static constexpr std::array<const char*, 4> actions{"Undo", "Redo", "Fix", "Rewind"};

    /// Row n of the view is `events[n]`.
    EventDelegate(const std::vector<EventView>& events, QObject* parent)
        : QStyledItemDelegate(parent), events_(events) {}

    static QRect actionRect(const QRect& row, const QFontMetrics& metrics, std::size_t action);

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;

Q_SIGNALS:
    void chosen(int row, std::size_t action);

protected:
    bool editorEvent(QEvent* event, QAbstractItemModel* model, const QStyleOptionViewItem& option,
                     const QModelIndex& index) override;

private:
    const std::vector<EventView>& events_;
};

}  // namespace reprise
