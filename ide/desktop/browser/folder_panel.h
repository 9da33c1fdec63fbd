#pragma once

#include <QWidget>

#include "ide/desktop/common/workbench.h"

class QLabel;
class QLineEdit;
class QToolButton;
class QTreeWidget;
class QTreeWidgetItem;

namespace reprise {

/// The Lisp files of a folder as a tree, or the places in them that match a search.
class FolderPanel : public QWidget {
    Q_OBJECT

public:
    explicit FolderPanel(Workbench& workbench);

    const QString& folder() const { return folder_; }
    void showFolder(const QString& path);

    /// Lists the files again, unless a search is being shown.
    void refresh();

Q_SIGNALS:
    void fileChosen(const QString& path);
    void matchChosen(const QString& path, reprise::TextSpan span);

private:
    void showFiles(const std::vector<std::string>& paths);
    void search();
    void showMatches(const FolderMatches& found);
    void choose(const QTreeWidgetItem* row);

    Workbench& workbench_;
    QString folder_;
    std::vector<std::string> listed_;
    QLineEdit* words_;
    QToolButton* isPattern_;
    QLabel* summary_;
    QTreeWidget* tree_;
};

}  // namespace reprise
