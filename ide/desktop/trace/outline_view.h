#pragma once

#include <QWidget>

#include "ide/desktop/trace/playhead.h"

class QLineEdit;
class QTreeView;
class QTreeWidget;

namespace reprise {

/// The calls as an indented list with a search, over the counts and times of each function.
class OutlineView : public QWidget {
    Q_OBJECT

public:
    explicit OutlineView(Playhead& playhead);

protected:
    void showEvent(QShowEvent* event) override;

private:
    class Model;

    void showTotals();
    void showSelected();
    void findNext();

    Playhead& playhead_;
    Model* model_;
    QLineEdit* search_;
    QTreeView* calls_;
    QTreeWidget* totals_;
};

}  // namespace reprise
