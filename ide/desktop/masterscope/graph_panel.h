#pragma once

#include <QWidget>

#include "ide/desktop/common/workbench.h"

class QLabel;
class QLineEdit;
class QSpinBox;

namespace reprise {

class GraphCanvas;

/// The call graph around one function.
class GraphPanel : public QWidget {
    Q_OBJECT

public:
    explicit GraphPanel(Workbench& workbench);

    void centreOn(const QString& function);
    void exportGraph();

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();

    Workbench& workbench_;
    QString centre_;
    QLineEdit* function_;
    QSpinBox* depth_;
    QLabel* legend_;
    GraphCanvas* canvas_;
    QWidget* hint_;
};

}  // namespace reprise
