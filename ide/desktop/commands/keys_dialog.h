#pragma once

#include <QDialog>

#include "ide/desktop/common/actions.h"

class QLabel;
class QLineEdit;
class QTreeWidget;

namespace reprise {

/// Lists every action with its keys, and changes them. A change holds at once.
class KeysDialog : public QDialog {
    Q_OBJECT

public:
    KeysDialog(Actions& actions, QWidget* parent);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void showRows();
    void take(const QKeySequence& key);

    Actions& actions_;
    QLineEdit* filter_;
    QTreeWidget* rows_;
    QLineEdit* key_;
    QLabel* outcome_;
};

}  // namespace reprise
