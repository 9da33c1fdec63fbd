#pragma once

#include <QWidget>

#include "ide/desktop/common/workbench.h"

class QLabel;
class QLineEdit;
class QStringListModel;
class QTreeWidget;
class QTreeWidgetItem;

namespace reprise {

/// A question for Masterscope, and its answer, which is asked for again after every event.
class QueryPanel : public QWidget {
    Q_OBJECT

public:
    explicit QueryPanel(Workbench& workbench);

    /// Also puts its words in the box.
    void ask(const QueryRequest& query);

private:
    void askWhatIsTyped();
    void showExamples();
    void showAnswer(const QueryAnswer& answer);
    void refresh();
    void offerCompletions();
    void open(const QTreeWidgetItem* row);

    Workbench& workbench_;
    std::optional<QueryRequest> liveQuery_;
    QueryAnswer shown_;
    QLineEdit* box_;
    QStringListModel* completions_;
    QLabel* summary_;
    QTreeWidget* tree_;
};

}  // namespace reprise
