#pragma once

#include "ide/desktop/common/workbench.h"

class QMainWindow;

namespace reprise {

class EditorArea;
class FolderPanel;
class NoticeBar;
class PanelLayout;

/// In the user's data folder, which is made if need be.
QString defaultWorkspace();

/// Latest first.
QStringList recentWorkspaces();
void rememberWorkspace(const QString& path);

/// The window's share of saving: it keeps the layout and the drafts in the workspace, and shows what the
/// workspace has to say.
class WorkspaceKeeper : public QObject {
    Q_OBJECT

public:
    WorkspaceKeeper(Workbench& workbench, QMainWindow& window, EditorArea& editors, FolderPanel& folder,
                    PanelLayout& layout, NoticeBar& notices);

    void saveLayout();

private:
    void showOpening(const Opening& opening);
    void restoreLayout(const std::string& layout);

    LispLink& lisp_;
    EditorArea& editors_;
    FolderPanel& folder_;
    PanelLayout& layout_;
    NoticeBar& notices_;
    std::optional<std::string> savedLayout_;  ///< Nothing until the old one is restored, lest that be written over.
};

}  // namespace reprise
