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
      name_(name.toStdString()),
      kind_(new QComboBox),
      newName_(new QLineEdit(name)),
      places_(new QListWidget) {
    setWindowTitle(tr("Rename"));
    setAttribute(Qt::WA_DeleteOnClose);
    kind_->setAccessibleName(tr("Kind of name"));
    newName_->setAccessibleName(tr("New name"));
    places_->setAccessibleName(tr("Places that will change"));
    const auto item =
        lisp_.ask([text = name.toStdString()](const Session& session) { return session.itemNamed(text); });
    const bool isFunction = item && *item && (*item)->kind == Item::Kind::Function;
    using enum request::NameKind;
    for (const auto& [noun, kind] : {std::pair("function", Function), {"variable", Variable}, {"field", Field}}) {
        kind_->addItem(noun, QVariant::fromValue(kind));
        if (kind == (isFunction ? Function : Variable)) kind_->setCurrentText(noun);
    }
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
        lisp_.perform(request::Rename{kind(), name_, newName_->text().trimmed().toStdString()});
        accept();
    });
    newName_->selectAll();
    newName_->setFocus();
    preview();
}

request::NameKind RenameDialog::kind() const { return kind_->currentData().value<request::NameKind>(); }

void RenameDialog::preview() {
    lisp_.look(
        this, [query = request::PreviewRename{kind(), name_}](const Session& session) { return session.ask(query); },
        [this](const QueryAnswer& answer) {
            places_->clear();
            if (answer.error) places_->addItem(qt(*answer.error));
            for (const std::string& line : answer.lines) places_->addItem(qt(line));
        });
}

}  // namespace reprise
