#pragma once

#include "ide/desktop/common/lisp_text.h"

namespace reprise {

/// Where inputs are typed. It grows while a list is open, and recalls earlier inputs with Up, Down and Ctrl+R.
class InputLine : public LispText {
    Q_OBJECT

public:
    explicit InputLine(Workbench& workbench);

    void offer(const QString& text);

    /// While a program reads, Enter sends the line as it is.
    bool takesAnyLine = false;

Q_SIGNALS:
    void entered(const QString& text);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void enter(bool breaksLine);
    void recall(qsizetype step);
    void recallMatching();
    void fitHeight();

    QStringList earlier_;
    QString unfinished_;
    qsizetype recalled_ = 0;
};

}  // namespace reprise
