#include "ide/desktop/common/notice_bar.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QPushButton>

#include "ide/desktop/common/widgets.h"

namespace reprise {

NoticeBar::NoticeBar() : message_(widgets::label({}, widgets::Tone::Plain)) {
    message_->setWordWrap(true);
    QBoxLayout* layout = widgets::column({message_}, message_, 6);
    layout->setDirection(QBoxLayout::LeftToRight);
    setLayout(layout);
    setObjectName("notice");
    setAttribute(Qt::WA_StyledBackground);
    setAccessibleName(tr("Notice"));
    setFocusPolicy(Qt::ClickFocus);
    hide();
}

void NoticeBar::offer(const QString& message, const std::vector<Choice>& choices) {
    message_->setText(message);
    setAccessibleDescription(message);
    choices_ = choices;
    for (QWidget* button : std::exchange(buttons_, {})) {
        button->hide();
        button->deleteLater();
    }
    for (std::size_t index = 0; index < choices.size(); ++index) {
        auto* button = new QPushButton(choices[index].title);
        connect(button, &QPushButton::clicked, this, [this, index] { choose(index); });
        layout()->addWidget(button);
        buttons_.push_back(button);
    }
    show();
}

void NoticeBar::keyPressEvent(QKeyEvent* event) {
    for (std::size_t index = 0; index < choices_.size(); ++index) {
        const bool isInitial =
            !event->text().isEmpty() && choices_[index].title.startsWith(event->text(), Qt::CaseInsensitive);
        const bool isReturn = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
        if (isInitial || isReturn || (event->key() == Qt::Key_Escape && index + 1 == choices_.size()))
            return choose(index);
    }
    QWidget::keyPressEvent(event);
}

void NoticeBar::choose(std::size_t index) {
    hide();
    const std::function<void()> action = choices_[index].action;
    if (action) action();
}

}  // namespace reprise
