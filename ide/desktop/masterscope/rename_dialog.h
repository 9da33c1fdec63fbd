#pragma once

#include <QDialog>

#include "ide/desktop/common/workbench.h"

class QComboBox;
class QLineEdit;
class QListWidget;

namespace reprise {

/// Shows the places that a renaming would change, and then makes it, as one event.
class RenameDialog : public QDialog {
    Q_OBJECT

public:
    RenameDialog(Workbench& workbench, const QString& name, QWidget* parent);

private:
    request::NameKind kind() const;
    void preview();

    LispLink& lisp_;
    std::string name_;
    QComboBox* kind_;
    QLineEdit* newName_;
    QListWidget* places_;
};

}  // namespace reprise
