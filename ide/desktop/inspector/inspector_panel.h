#pragma once

#include <QWidget>
#include <set>

#include "ide/desktop/common/workbench.h"

class QLabel;
class QTreeWidget;
class QTreeWidgetItem;

namespace reprise {

class BoxCanvas;

/// A value as a tree of parts that can be changed, and as boxes and pointers.
class InspectorPanel : public QWidget {
    Q_OBJECT

public:
    explicit InspectorPanel(Workbench& workbench);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();
    void addParts(QTreeWidgetItem* row);
    static QString placeOf(const QTreeWidgetItem* row);

    LispLink& lisp_;
    InspectionView view_;
    std::set<QString> opened_;
    QLabel* title_;
    QTreeWidget* tree_;
    BoxCanvas* boxes_;
};

}  // namespace reprise
