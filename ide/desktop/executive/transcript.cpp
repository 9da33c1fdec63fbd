#include "ide/desktop/executive/transcript.h"

#include <QMenu>
#include <QScrollBar>
#include <QTextBlock>

#include "ide/desktop/common/theme.h"
#include "ide/session/views.h"

namespace reprise {

Transcript::Transcript(Workbench& workbench) : workbench_(workbench) {
    setReadOnly(true);
    setFont(theme::codeFont());
    setFrameShape(NoFrame);
    setMaximumBlockCount(limits::transcriptLines);
    setAccessibleName(tr("Transcript"));
    document()->setDocumentMargin(8);
    setPlaceholderText(
        tr("The executive. Type below, for instance (CONS 'A 'B), and press Enter. ? lists the commands."));
    LispLink* lisp = &workbench.lisp;
    connect(lisp, &LispLink::eventStarted, this, [this](int number, const QString& input) {
        const QString prompt = QString("%1> ").arg(number);
        endLine();
        write(prompt, theme::faint);
        write(QString(input).replace('\n', '\n' + QString(prompt.size(), ' ')), theme::text, true);
        endLine();
        verticalScrollBar()->setValue(verticalScrollBar()->maximum());
    });
    connect(lisp, &LispLink::printed, this, [this](const QString& text) { write(text, theme::text); });
    connect(lisp, &LispLink::noted, this, [this](const QString& note) { writeLine(note, theme::warning); });
    connect(lisp, &LispLink::breakShown, this, [this](const BreakView& view, bool isNew) {
        if (isNew) writeLine(tr("Break: %1").arg(qt(view.message)), theme::warning);
    });
    connect(lisp, &LispLink::replied, this, [this](const Reply& reply) {
        if (reply.trace) writeLine(tr("Traced %1.").arg(qt(reply.trace->summary())), theme::faint);
        if (reply.value) {
            writeLine(qt(*reply.value), theme::accent);
            QTextBlock line = document()->lastBlock();
            for (auto left = std::ranges::count(*reply.value, '\n'); left >= 0; --left, line = line.previous())
                line.setUserState(reply.event);
        }
        if (reply.error) writeLine(qt(*reply.error), theme::error);
    });
}

void Transcript::write(const QString& text, const QColor& colour, bool isBold) {
    // Qt lays a line out anew for each addition, so an endless one would stall the window.
    constexpr int longestLine = 2000;
    QString broken;
    for (const QChar character : text) {
        if (column_ >= longestLine && !character.isLowSurrogate()) {
            broken += '\n';
            column_ = 0;
        }
        broken += character;
        column_ = character == '\n' ? 0 : column_ + 1;
    }
    const bool followsEnd = verticalScrollBar()->value() == verticalScrollBar()->maximum();
    QTextCharFormat format;
    format.setForeground(colour);
    format.setFontWeight(isBold ? QFont::Bold : QFont::Normal);
    QTextCursor end(document());
    end.movePosition(QTextCursor::End);
    // The last line end waits for the next text, so that no empty line stands above the input.
    const bool endsLine = broken.endsWith('\n');
    if (endsLine) broken.chop(1);
    end.insertText((std::exchange(owesLineEnd_, endsLine) ? "\n" : "") + broken, format);
    if (followsEnd) verticalScrollBar()->setValue(verticalScrollBar()->maximum());
}

void Transcript::writeLine(const QString& text, const QColor& colour) {
    endLine();
    write(text + '\n', colour);
}

void Transcript::endLine() {
    if (column_ > 0) write("\n", theme::text);
}

void Transcript::contextMenuEvent(QContextMenuEvent* event) {
    const QTextCursor cursor = cursorForPosition(event->pos());
    const Draft line(cursor.block().text().toStdString());
    const auto position =
        static_cast<std::size_t>(cursor.block().text().left(cursor.positionInBlock()).toUtf8().size());
    const std::size_t index = line.current({position, position});
    QMenu* menu = createStandardContextMenu();
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(tr("Clear"), this, &QPlainTextEdit::clear);
    menu->addSeparator();
    if (const int number = cursor.block().userState(); number > 0) {
        menu->addAction(tr("Inspect Value"), this,
                        [this, number] { workbench_.lisp.submit(QString("(INSPECT (VALUEOF %1))").arg(number)); });
    }
    if (index != Draft::none && line.node(index).kind == Draft::Kind::Atom)
        workbench_.addActionsFor(qt(line.textOf(index)), *menu);
    menu->popup(event->globalPos());
}

}  // namespace reprise
