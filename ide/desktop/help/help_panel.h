#pragma once

#include <QWidget>

#include "ide/desktop/common/workbench.h"

class QLineEdit;
class QTextBrowser;

namespace reprise {

/// What a name means, and a search of everything that is built in.
class HelpPanel : public QWidget {
    Q_OBJECT

public:
    explicit HelpPanel(Workbench& workbench);

    void showName(const QString& name);

private:
    void refresh();
    void showEntries(const std::vector<Help>& entries);

    LispLink& lisp_;
    QLineEdit* search_;
    QTextBrowser* page_;
};

}  // namespace reprise
