#pragma once

#include <QPlainTextEdit>

#include "ide/desktop/common/workbench.h"

namespace reprise {

/// The inputs of the executive, and what came of them.
class Transcript : public QPlainTextEdit {
    Q_OBJECT

public:
    explicit Transcript(Workbench& workbench);

    void write(const QString& text, const QColor& colour, bool isBold = false);

    /// On a line of its own.
    void writeLine(const QString& text, const QColor& colour);

protected:
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    void endLine();

    Workbench& workbench_;
    int column_ = 0;
    bool owesLineEnd_ = false;
};

}  // namespace reprise
