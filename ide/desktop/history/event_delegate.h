#pragma once

#include <QStyledItemDelegate>

#include "ide/session/requests.h"

namespace reprise {

/// Draws an event as its input over its outcome, with its actions when it is pointed at or selected.
class EventDelegate : public QStyledItemDelegate {
    Q_OBJECT

public:
    using Action = request::OnEvents::Action;

    struct Button {
        const char* title;
        Action action;
    };

    /// From left to right.
    static constexpr std::array buttons{Button{"Undo", Action::Undo}, Button{"Redo", Action::Redo},
                                        Button{"Fix", Action::Fix}, Button{"Rewind", Action::Rewind}};

    /// Row n of the view is `events[n]`.
    EventDelegate(const std::vector<EventView>& events, QObject* parent)
        : QStyledItemDelegate(parent), events_(events) {}

    static QRect actionRect(const QRect& row, const QFontMetrics& metrics, Action action);

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;

Q_SIGNALS:
    void chosen(int row, reprise::request::OnEvents::Action action);

protected:
    bool editorEvent(QEvent* event, QAbstractItemModel* model, const QStyleOptionViewItem& option,
                     const QModelIndex& index) override;

private:
    const std::vector<EventView>& events_;
};

}  // namespace reprise
