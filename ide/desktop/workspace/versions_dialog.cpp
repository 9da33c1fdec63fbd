#include "ide/desktop/workspace/versions_dialog.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>

#include "ide/desktop/common/widgets.h"
#include "ide/desktop/editor/structure_text.h"

namespace reprise {
namespace {

QWidget* underTitle(const QString& title, StructureText* text) {
    auto* holder = new QWidget;
    text->readOnlyReason = QObject::tr("Versions cannot be edited. Restore one first.");
    text->setAccessibleName(title);
    text->setWrapMode(QsciScintilla::WrapWord);
    text->setWrapIndentMode(QsciScintilla::WrapIndentIndented);
    holder->setLayout(widgets::column({widgets::label(title), text}, text, 2));
    return holder;
}

}  // namespace

VersionsDialog::VersionsDialog(Workbench& workbench, const Item& item, QWidget* parent) : QDialog(parent) {
    setWindowTitle(tr("Versions of %1").arg(qt(item.name)));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(1040, 600);
    auto* list = new QListWidget;
    auto* before = new StructureText(workbench);
    auto* after = new StructureText(workbench);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QPushButton* restore = buttons->addButton(tr("Restore"), QDialogButtonBox::AcceptRole);
    restore->setEnabled(false);
    list->setAccessibleName(tr("Versions"));
    list->setMaximumHeight(150);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    QWidget* sides = widgets::row({underTitle(tr("Selected"), before), underTitle(tr("Latest"), after)}, nullptr, 2);
    setLayout(widgets::column({list, sides, buttons}, sides, 8));
    LispLink* lisp = &workbench.lisp;
    connect(list, &QListWidget::currentRowChanged, this, [=, this](int row) {
        restore->setEnabled(row > 0);
        lisp->look(
            this,
            [item, version = list->count() - row](const Session& session) {
                return session.compareWithLatest(item, version);
            },
            [=](const Comparison& comparison) {
                for (const auto& [text, side] : {std::pair(before, &comparison.before), {after, &comparison.after}}) {
                    text->reset(side->text);
                    text->showDifferences(side->differing);
                }
            });
    });
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [=, this] {
        lisp->perform(request::RestoreVersion{item, list->count() - list->currentRow()});
        accept();
    });
    lisp->look(
        this, [item](const Session& session) { return session.versionsOf(item); },
        [=](const std::vector<Version>& versions) {
            for (const Version& version : versions) {
                list->insertItem(0, tr("%1    %2    event %3: %4")
                                        .arg(QString::number(list->count() + 1), qt(version.date),
                                             QString::number(version.event), qt(version.cause).simplified().left(200)));
            }
            if (versions.empty())
                return before->reset("(* \"The workspace keeps versions of functions, macros and records.\")");
            list->setCurrentRow(versions.size() > 1 ? 1 : 0);
        });
}

}  // namespace reprise
