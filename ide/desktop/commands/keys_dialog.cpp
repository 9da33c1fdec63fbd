#include "ide/desktop/commands/keys_dialog.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTreeWidget>

#include "ide/desktop/common/widgets.h"

namespace reprise {
namespace {

/// A key with no Ctrl or Alt would no longer type, or move the caret.
bool isNeededForTyping(QKeyCombination key) {
    const bool isFunctionKey = key.key() >= Qt::Key_F1 && key.key() <= Qt::Key_F35;
    return !isFunctionKey && !(key.keyboardModifiers() & (Qt::ControlModifier | Qt::AltModifier | Qt::MetaModifier));
}

}  // namespace

KeysDialog::KeysDialog(Actions& actions, QWidget* parent)
    : QDialog(parent),
      actions_(actions),
      filter_(widgets::field(tr("Filter the actions"), tr("Filter by name or key"))),
      rows_(new QTreeWidget),
      key_(widgets::field(tr("New key"), tr("The new key"))),
      outcome_(widgets::label(tr("Choose an action and press Enter, then the new key."))) {
    setWindowTitle(tr("Keys"));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(660, 520);
    rows_->setAccessibleName(tr("Actions"));
    rows_->setHeaderLabels({tr("Menu"), tr("Action"), tr("Keys")});
    rows_->setRootIsDecorated(false);
    rows_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    for (const Actions::Entry& entry : actions.all())
        rows_->addTopLevelItem(new QTreeWidgetItem({entry.menu, entry.action->text().remove('&')}));
    key_->setFocusPolicy(Qt::ClickFocus);
    key_->installEventFilter(this);
    connect(rows_, &QTreeWidget::itemDoubleClicked, this, [this] { key_->setFocus(); });
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons->addButton(tr("No Key"), QDialogButtonBox::ActionRole), &QPushButton::clicked, this,
            [this] { take({}); });
    connect(buttons->addButton(tr("Reset All"), QDialogButtonBox::ResetRole), &QPushButton::clicked, this, [this] {
        actions_.resetKeys();
        outcome_->setText(tr("Every action has its usual key again."));
        showRows();
    });
    for (QPushButton* button : buttons->findChildren<QPushButton*>()) button->setAutoDefault(false);
    setLayout(widgets::column({filter_, rows_, widgets::row({key_, outcome_}, outcome_, 4), buttons}, rows_, 8));
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(filter_, &QLineEdit::textChanged, this, &KeysDialog::showRows);
    showRows();
}

/// QKeySequenceEdit would wait a second for further keys.
bool KeysDialog::eventFilter(QObject* watched, QEvent* event) {
    if (watched != key_ || (event->type() != QEvent::ShortcutOverride && event->type() != QEvent::KeyPress))
        return QDialog::eventFilter(watched, event);
    const auto& press = *static_cast<QKeyEvent*>(event);
    const bool isModifier =
        (press.key() >= Qt::Key_Shift && press.key() <= Qt::Key_ScrollLock) || press.key() == Qt::Key_AltGr;
    if (event->type() == QEvent::KeyPress && !isModifier) take(press.keyCombination());
    event->accept();
    return true;
}

void KeysDialog::keyPressEvent(QKeyEvent* event) {
    event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter ? key_->setFocus() : QDialog::keyPressEvent(event);
}

void KeysDialog::showRows() {
    for (int index = rows_->topLevelItemCount(); index-- > 0;) {
        QTreeWidgetItem& row = *rows_->topLevelItem(index);
        row.setText(2,
                    QKeySequence::listToString(actions_.all().at(static_cast<std::size_t>(index)).action->shortcuts(),
                                               QKeySequence::NativeText));
        row.setHidden(
            !(row.text(0) + ' ' + row.text(1) + ' ' + row.text(2)).contains(filter_->text(), Qt::CaseInsensitive));
        if (!row.isHidden() && filter_->hasFocus()) rows_->setCurrentItem(&row);
    }
}

void KeysDialog::take(const QKeySequence& key) {
    const int index = rows_->currentIndex().row();
    rows_->setFocus();
    if (index < 0 || key == Qt::Key_Escape) return;
    if (!key.isEmpty() && isNeededForTyping(key[0]))
        return outcome_->setText(tr("Use a function key, or one with Ctrl or Alt."));
    const QString loser = actions_.rebind(*actions_.all().at(static_cast<std::size_t>(index)).action, key);
    outcome_->setText(loser.isEmpty() ? tr("Changed.") : tr("Changed. %1 no longer has that key.").arg(loser));
    showRows();
}

}  // namespace reprise
