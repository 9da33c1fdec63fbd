#include "ide/desktop/workspace/conflict_dialog.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QLabel>
#include <QPushButton>

#include "ide/desktop/common/widgets.h"
#include "ide/desktop/workspace/comparison_view.h"

namespace reprise {

ConflictDialog::ConflictDialog(Workbench& workbench, ChangedFile changed, QWidget* parent)
    : QDialog(parent),
      lisp_(workbench.lisp),
      changed_(std::move(changed)),
      merge_{{changed_.file}},
      question_(widgets::label({}, widgets::Tone::Plain)),
      versions_(
          new ComparisonView(workbench, tr("Here"), tr("On disk"), tr("Choose one; it can be edited afterwards."))) {
    setWindowTitle(tr("Merge %1").arg(qt(changed_.title)));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(1000, 520);
    question_->setWordWrap(true);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    for (const auto& [title, side] :
         {std::pair(tr("Keep What Is Here"), &merge_.mine), {tr("Take What Is on Disk"), &merge_.theirs}}) {
        QPushButton* button = buttons->addButton(title, QDialogButtonBox::ActionRole);
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, [this, side = side] { chooseFor(*side); });
    }
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    setLayout(widgets::column({question_, versions_, buttons}, versions_, 10));
    showConflict();
}

void ConflictDialog::showConflict() {
    const ChangedFile::Conflict& conflict = changed_.conflicts[current_];
    const bool hasName = !conflict.name.empty() && std::isdigit(static_cast<unsigned char>(conflict.name.front())) == 0;
    const QString count =
        changed_.conflicts.size() > 1 ? tr(" (%1 of %2)").arg(current_ + 1).arg(changed_.conflicts.size()) : QString();
    question_->setText(tr("%1 has changed both here and in %2%3. The other changes of both sides are kept, and UNDO "
                          "takes the merge back.")
                           .arg(hasName ? qt(conflict.name) : tr("This form"), qt(changed_.title), count));
    versions_->compare(conflict.versions);
}

void ConflictDialog::chooseFor(std::vector<std::string>& side) {
    side.push_back(changed_.conflicts[current_].name);
    if (++current_ < changed_.conflicts.size()) return showConflict();
    lisp_.perform(merge_);
    accept();
}

}  // namespace reprise
