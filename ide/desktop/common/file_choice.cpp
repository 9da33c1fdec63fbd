#include "ide/desktop/common/file_choice.h"

#include <QFileDialog>

namespace reprise {
namespace {

QFileDialog* dialogFor(QWidget& parent, const QString& title, QFileDialog::FileMode mode, const WithPath& then) {
    auto* dialog = new QFileDialog(&parent, title);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(mode);
    QObject::connect(dialog, &QDialog::accepted, &parent,
                     [dialog, then] { std::ranges::for_each(dialog->selectedFiles(), then); });
    return dialog;
}

}  // namespace

void chooseFilesToRead(QWidget& parent, const QString& title, const WithPath& then) {
    dialogFor(parent, title, QFileDialog::ExistingFiles, then)->open();
}

void chooseFolder(QWidget& parent, const QString& title, const WithPath& then) {
    dialogFor(parent, title, QFileDialog::Directory, then)->open();
}

void chooseFileToWrite(QWidget& parent, const QString& title, const QString& suggestion, const QStringList& filters,
                       const WithPath& then) {
    QFileDialog* dialog = dialogFor(parent, title, QFileDialog::AnyFile, then);
    const auto takeEnding = [dialog](const QString& filter) {
        dialog->setDefaultSuffix(filter.section("*.", 1).chopped(filter.contains("*.") ? 1 : 0));
    };
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setNameFilters(filters);
    dialog->selectFile(suggestion);
    takeEnding(filters.value(0));
    QObject::connect(dialog, &QFileDialog::filterSelected, dialog, takeEnding);
    dialog->open();
}

}  // namespace reprise
