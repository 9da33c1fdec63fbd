#include "ide/desktop/masterscope/rename_dialog.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>

#include "ide/desktop/common/widgets.h"

namespace reprise {

RenameDialog::RenameDialog(Workbench& workbench, const QString& name, QWidget* parent)
    : QDialog(parent),
      lisp_(workbench.lisp),
      name_(name),
      kind_(new QComboBox),
      newName_(new QLineEdit(name)),
      places_(new QListWidget) {
    setWindowTitle(tr("Rename"));
    setAttribute(Qt::WA_DeleteOnClose);
    kind_->setAccessibleName(tr("Kind of name"));
    newName_->setAccessibleName(tr("New name"));
    places_->setAccessibleName(tr("Places that will change"));
    kind_->addItems({"function", "variable", "field"});
    const auto item =
        lisp_.ask([text = name.toStdString()](const Session& session) { return session.itemNamed(text); });
    kind_->setCurrentIndex(item && *item && (*item)->kind == Item::Kind::Function ? 0 : 1);
    widgets::useCodeFont(*places_);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(tr("Rename"), QDialogButtonBox::AcceptRole)->setDefault(true);
    QWidget* sentence = widgets::row({widgets::label(tr("Rename the"), widgets::Tone::Plain), kind_,
                                      widgets::label(tr("%1 to").arg(name), widgets::Tone::Plain), newName_},
                                     newName_);
    setLayout(widgets::column(
        {sentence, widgets::label(tr("These places will change. One Undo takes it all back.")), places_, buttons},
        places_, 8));
    resize(640, 380);
    connect(kind_, &QComboBox::currentIndexChanged, this, &RenameDialog::preview);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this] {
        const QString typed = newName_->text().trimmed();
        lisp_.submit(query() + " TO " +
                     (name_ == name_.toUpper() && typed == typed.toLower() ? typed.toUpper() : typed));
        accept();
    });
    newName_->selectAll();
    newName_->setFocus();
    preview();
}

QString RenameDialog::query() const { return QString("RENAME THE %1 %2").arg(kind_->currentText().toUpper(), name_); }

void RenameDialog::preview() {
    lisp_.look(
        this, [text = query().toStdString()](const Session& session) { return session.ask(text); },
        [this](const QueryAnswer& answer) {
            places_->clear();
            if (answer.error) places_->addItem(qt(*answer.error));
            for (const std::string& line : answer.lines) places_->addItem(qt(line));
        });
}

}  // namespace reprise
