#pragma once

#include <QElapsedTimer>
#include <QStatusBar>
#include <QTimer>

#include "ide/desktop/common/workbench.h"

class QLabel;
class QProgressBar;
class QPushButton;

namespace reprise {

/// Says whether a program is running or held, how far long work has got, and whether all is saved.
class StatusBar : public QStatusBar {
    Q_OBJECT

public:
    explicit StatusBar(Workbench& workbench);

private:
    void showState();
    void showProgress(const QString& things, int done, int total);
    void showKeeping(Keeping state);
    void showFiles(const std::vector<ItemGroup>& groups);

    LispLink& lisp_;
    QElapsedTimer running_;
    QTimer ticks_;
    QProgressBar* progress_;
    QLabel* state_;
    QLabel* keeping_;
    QLabel* files_;
    QPushButton* pause_;
    QPushButton* stop_;
};

}  // namespace reprise
