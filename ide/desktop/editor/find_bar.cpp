#include "ide/desktop/editor/find_bar.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPushButton>

#include "ide/desktop/common/widgets.h"

namespace reprise {

FindBar::FindBar(std::function<bool(const QString&)> run)
    : run_(std::move(run)),
      pattern_(widgets::field(tr("Pattern"), tr("Find, as in (CAR &) or FOO$"))),
      replacement_(widgets::field(tr("Replacement"), tr("Replace by"))) {
    auto* next = new QPushButton(tr("Next"));
    auto* one = new QPushButton(tr("Replace"));
    auto* all = new QPushButton(tr("Replace All"));
    setLayout(widgets::column({widgets::row({pattern_, replacement_, next, one, all}, nullptr)}, nullptr));
    connect(pattern_, &QLineEdit::returnPressed, this, &FindBar::findNext);
    connect(next, &QPushButton::clicked, this, &FindBar::findNext);
    connect(replacement_, &QLineEdit::returnPressed, this, &FindBar::replace);
    connect(one, &QPushButton::clicked, this, &FindBar::replace);
    connect(all, &QPushButton::clicked, this, [this] {
        if (!replacement_->text().trimmed().isEmpty()) attempt({"^ (R %1 %2)"});
    });
    hide();
}

void FindBar::open() {
    show();
    pattern_->setFocus();
    pattern_->selectAll();
}

void FindBar::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Escape) return QWidget::keyPressEvent(event);
    hide();
    Q_EMIT closed();
}

bool FindBar::attempt(const QStringList& commands) {
    if (pattern_->text().trimmed().isEmpty()) return false;
    // A first word in lower case has the reader take the rest in upper case.
    for (const char* start : {"(COMS) ", "(coms) "}) {
        for (const QString& command : commands) {
            if (run_(start + QString(command)
                                 .replace("%1", "\x01")
                                 .replace("%2", replacement_->text())
                                 .replace("\x01", pattern_->text())))
                return true;
        }
    }
    Q_EMIT foundNothing(pattern_->text());
    return false;
}

void FindBar::findNext() { attempt({"(F %1 N)", "^ (F %1 T)"}); }

void FindBar::replace() {
    if (replacement_->text().trimmed().isEmpty()) return;
    const bool isList = pattern_->text().trimmed().startsWith('(');
    attempt(isList ? QStringList{"(F %1 T) (: %2)", "^ (F %1 T) (: %2)"} : QStringList{"(R1 %1 %2)", "^ (R1 %1 %2)"});
}

}  // namespace reprise
