#pragma once

#include <QWidget>

#include "ide/desktop/common/workbench.h"

class QLabel;
class QLineEdit;
class QTreeWidget;
class QTreeWidgetItem;

namespace reprise {

/// The events, latest first. Each opens to what it changed.
class HistoryPanel : public QWidget {
    Q_OBJECT

public:
    /// Older events are reached by searching.
    static constexpr std::size_t mostRows = 500;

    explicit HistoryPanel(Workbench& workbench);

    /// Selects and opens the event; one that is not listed is shown in the executive.
    void reveal(int number);

private:
    void refresh();
    void showEvents(std::vector<EventView> events);
    void showChanges(QTreeWidgetItem* row);
    void showMenu(QPoint point);
    void act(int event, request::OnEvents::Action action);
    int numberAt(int row) const { return events_.at(static_cast<std::size_t>(row)).number; }

    LispLink& lisp_;
    std::vector<EventView> events_;
    QLineEdit* search_;
    QTreeWidget* tree_;
    QWidget* hint_;
    QLabel* noMatch_;
};

}  // namespace reprise
