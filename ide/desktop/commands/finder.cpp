#include "ide/desktop/commands/finder.h"

#include <QApplication>
#include <QBoxLayout>
#include <QGraphicsDropShadowEffect>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QTreeWidget>

#include "ide/desktop/commands/fuzzy_match.h"
#include "ide/desktop/common/theme.h"
#include "ide/desktop/common/widgets.h"

namespace reprise {

Finder::Finder(QWidget& window)
    : QFrame(&window), typed_(widgets::field(tr("Find"), {})), matches_(new QTreeWidget), noMatch_(widgets::label()) {
    setObjectName("finder");
    auto* shadow = new QGraphicsDropShadowEffect(this);
    shadow->setBlurRadius(28);
    shadow->setOffset(0, 5);
    shadow->setColor({0, 0, 0, 90});
    setGraphicsEffect(shadow);
    matches_->setAccessibleName(tr("Matches"));
    matches_->setColumnCount(2);
    matches_->setHeaderHidden(true);
    matches_->setRootIsDecorated(false);
    matches_->setFrameShape(NoFrame);
    matches_->setFocusPolicy(Qt::NoFocus);
    matches_->header()->setStretchLastSection(false);
    matches_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    matches_->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    setLayout(widgets::column({typed_, matches_, noMatch_}, matches_, 8));
    typed_->installEventFilter(this);
    connect(typed_, &QLineEdit::textChanged, this, &Finder::showMatches);
    connect(typed_, &QLineEdit::returnPressed, this, &Finder::takeCurrent);
    connect(matches_, &QTreeWidget::itemClicked, this, &Finder::takeCurrent);
    hide();
}

void Finder::offer(const QString& question, std::vector<Choice> choices) {
    if (!isVisible()) focusBefore_ = QApplication::focusWidget();
    choices_ = std::move(choices);
    typed_->setPlaceholderText(question);
    typed_->setAccessibleName(question);
    typed_->clear();
    showMatches();
    show();
    raise();
    activateWindow();
    typed_->setFocus();
}

void Finder::showMatches() {
    constexpr std::size_t mostListed = 200;
    constexpr int mostInView = 12;
    const QString typed = typed_->text().remove(' ');
    std::vector<std::pair<int, std::size_t>> ranking;
    for (std::size_t index = 0; index < choices_.size(); ++index) {
        if (const auto score = fuzzyScore(typed, choices_[index].title)) ranking.emplace_back(-*score, index);
    }
    std::ranges::sort(ranking);
    ranking.resize(std::min(ranking.size(), mostListed));
    matches_->clear();
    const int rowHeight = fontMetrics().height() + 8;
    for (const auto& [score, index] : ranking) {
        auto* row = new QTreeWidgetItem(matches_, {choices_[index].title, choices_[index].detail + ' '});
        row->setData(0, Qt::UserRole, static_cast<qulonglong>(index));
        row->setSizeHint(0, {0, rowHeight});
        row->setForeground(1, theme::colours().faint);
        row->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
    }
    matches_->setCurrentItem(matches_->topLevelItem(0));
    matches_->setVisible(!ranking.empty());
    noMatch_->setText(choices_.empty() ? tr("Nothing is defined yet.") : tr("Nothing matches."));
    noMatch_->setVisible(ranking.empty());
    const QSize room = parentWidget()->size() - QSize(40, 80);
    const QSize size =
        QSize(38 * fontMetrics().height(),
              typed_->sizeHint().height() + 28 + std::clamp(matches_->topLevelItemCount(), 1, mostInView) * rowHeight)
            .boundedTo(room);
    setGeometry({QPoint((parentWidget()->width() - size.width()) / 2, 2 * rowHeight), size});
}

void Finder::takeCurrent() {
    if (matches_->currentItem() == nullptr) return;
    const std::function<void()> take = choices_.at(matches_->currentItem()->data(0, Qt::UserRole).toULongLong()).take;
    dismiss();
    take();
}

void Finder::dismiss() {
    if (focusBefore_) focusBefore_->setFocus();
    hide();
}

bool Finder::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::FocusOut && static_cast<QFocusEvent*>(event)->reason() != Qt::PopupFocusReason) hide();
    if (event->type() != QEvent::KeyPress) return false;
    switch (static_cast<QKeyEvent*>(event)->key()) {
        case Qt::Key_Escape: dismiss(); return true;
        case Qt::Key_Up:
        case Qt::Key_Down:
        case Qt::Key_PageUp:
        case Qt::Key_PageDown: QApplication::sendEvent(matches_, event); return true;
        default: return false;
    }
}

}  // namespace reprise
