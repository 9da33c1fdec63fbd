#include "ide/desktop/workspace/versions_dialog.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QListWidget>
#include <QPushButton>

#include "ide/desktop/common/widgets.h"
#include "ide/desktop/workspace/comparison_view.h"

namespace reprise {

VersionsDialog::VersionsDialog(Workbench& workbench, const Item& item, QWidget* parent) : QDialog(parent) {
    setWindowTitle(tr("Versions of %1").arg(qt(item.name)));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(1040, 600);
    auto* list = new QListWidget;
    auto* sides = new ComparisonView(workbench, tr("Selected"), tr("Latest"),
                                     tr("Versions cannot be edited. Restore one first."));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QPushButton* restore = buttons->addButton(tr("Restore"), QDialogButtonBox::AcceptRole);
    restore->setEnabled(false);
    list->setAccessibleName(tr("Versions"));
    list->setMaximumHeight(150);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setLayout(widgets::column({list, sides, buttons}, sides, 8));
    LispLink* lisp = &workbench.lisp;
    connect(list, &QListWidget::currentRowChanged, this, [=, this](int row) {
        restore->setEnabled(row > 0);
        lisp->look(
            this,
            [item, version = list->count() - row](const Session& session) {
                return session.compareWithLatest(item, version);
            },
            [=](const Comparison& comparison) { sides->compare(comparison); });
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
                return sides->compare(
                    {{"(* \"The workspace keeps versions of functions, macros and records.\")", {}}, {}});
            list->setCurrentRow(versions.size() > 1 ? 1 : 0);
        });
}

}  // namespace reprise
