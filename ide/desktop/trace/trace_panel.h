#pragma once

#include <QWidget>

#include "ide/desktop/common/workbench.h"

class QLabel;
class QLineEdit;

namespace reprise {

class TreeCanvas;

/// The last recording.
class TracePanel : public QWidget {
    Q_OBJECT

public:
    explicit TracePanel(Workbench& workbench);

    void showRecording(const std::shared_ptr<const Recording>& recording);

private:
    std::shared_ptr<const Recording> recording_;
    QLineEdit* form_;
    QLabel* summary_;
    QLabel* detail_;
    TreeCanvas* tree_;
};

}  // namespace reprise
