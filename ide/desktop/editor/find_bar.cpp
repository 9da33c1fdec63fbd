#include "ide/desktop/editor/find_bar.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPushButton>

#include "ide/desktop/common/widgets.h"

namespace reprise {

FindBar::FindBar(std::function<bool(const EditRequest&)> run)
    : run_(std::move(run)),
      pattern_(widgets::field(tr("Pattern"), tr("Find, as in (CAR &) or FOO$"))),
      replacement_(widgets::field(tr("Replacement"), tr("Replace by"))) {
    auto* next = new QPushButton(tr("Next"));
    auto* one = new QPushButton(tr("Replace"));
    auto* all = new QPushButton(tr("Replace All"));
    setLayout(widgets::column({widgets::row({pattern_, replacement_, next, one, all}, nullptr)}, nullptr));
    connect(pattern_, &QLineEdit::returnPressed, this, &FindBar::findNext);
    connect(next, &QPushButton::clicked, this, &FindBar::findNext);
    connect(replacement_, &QLineEdit::returnPressed, this, &FindBar::replace<request::ReplaceNext>);
    connect(one, &QPushButton::clicked, this, &FindBar::replace<request::ReplaceNext>);
    connect(all, &QPushButton::clicked, this, &FindBar::replace<request::ReplaceAll>);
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

void FindBar::attempt(const EditRequest& request) {
    if (!pattern_->text().trimmed().isEmpty() && !run_(request)) Q_EMIT foundNothing(pattern_->text());
}

void FindBar::findNext() { attempt(request::FindNext{pattern_->text().toStdString()}); }

template <class Replace>
void FindBar::replace() {
    if (replacement_->text().trimmed().isEmpty()) return;
    attempt(Replace{pattern_->text().toStdString(), replacement_->text().toStdString()});
}

}  // namespace reprise
