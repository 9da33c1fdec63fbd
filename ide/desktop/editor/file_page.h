#pragma once

#include <QWidget>

#include "ide/desktop/common/workbench.h"

class QLabel;

namespace reprise {

class StructureText;

/// Shows the place in a file that an error names.
class FilePage : public QWidget {
    Q_OBJECT

public:
    explicit FilePage(Workbench& workbench);

    /// Both count from 1.
    void showPlace(const QString& path, int line, int column);

private:
    LispLink& lisp_;
    QLabel* title_;
    StructureText* text_;
};

}  // namespace reprise
