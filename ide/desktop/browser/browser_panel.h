#pragma once

#include <QWidget>

#include "ide/desktop/common/workbench.h"

class QLineEdit;
class QTreeWidget;
class QTreeWidgetItem;

namespace reprise {

/// What the user has defined, by file.
class BrowserPanel : public QWidget {
    Q_OBJECT

public:
    explicit BrowserPanel(Workbench& workbench);

private:
    void showGroups(const std::vector<ItemGroup>& groups);
    void applyFilter();
    void openFirstMatch();
    void moveToFile(const QTreeWidgetItem* row, const QTreeWidgetItem* onto);
    void putIn(const Item& item, const std::string& file);
    void showMenu(QPoint point);
    std::optional<Item> itemOf(const QTreeWidgetItem* row) const;

    Workbench& workbench_;
    std::vector<ItemGroup> groups_;
    QLineEdit* filter_;
    QTreeWidget* tree_;
    QWidget* hint_;
};

}  // namespace reprise
