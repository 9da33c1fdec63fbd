#pragma once

#include <QDialog>

#include "ide/desktop/common/workbench.h"

class QLabel;

namespace reprise {

class ComparisonView;

/// Shows each definition that has changed both here and on disk, and asks which to keep. Once all are answered it
/// merges the file, as one event.
class ConflictDialog : public QDialog {
    Q_OBJECT

public:
    ConflictDialog(Workbench& workbench, ChangedFile changed, QWidget* parent);

private:
    void chooseFor(std::vector<std::string>& side);
    void showConflict();

    LispLink& lisp_;
    ChangedFile changed_;
    request::MergeFiles merge_;
    std::size_t current_ = 0;
    QLabel* question_;
    ComparisonView* versions_;
};

}  // namespace reprise
