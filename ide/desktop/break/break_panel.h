#pragma once

#include <QTreeWidget>

#include "ide/desktop/common/workbench.h"

namespace reprise {

class NoticeBar;

/// While there is a break: its calls and their variables here, the source in the editor, and the ways out in `bar`.
class BreakPanel : public QTreeWidget {
    Q_OBJECT

public:
    BreakPanel(Workbench& workbench, NoticeBar& bar);

    /// Makes the selected call afresh.
    void retry();

private:
    void showBreak(const BreakView& view);
    void showSource(std::size_t call);
    void inspect(const QTreeWidgetItem* row);
    std::size_t callOf(const QTreeWidgetItem* row) const;

    Workbench& workbench_;
    NoticeBar& bar_;
    BreakView view_;
};

}  // namespace reprise
