#pragma once

#include <QMainWindow>
#include <span>

#include "ide/desktop/common/workbench.h"

namespace reprise {

class EditorArea;
class ExecutivePanel;
class GraphPanel;
class InspectorPanel;
class LispText;
class QueryPanel;
class TracePanel;
class WelcomePage;
class WorkspaceKeeper;
struct EditorAction;

/// Arranges the panels, and joins them to the menus. The workbench must outlive it.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    explicit MainWindow(Workbench& workbench);

    void openWorkspace(const QString& path);
    void load(const QString& path);

    /// The workspace to open once this window has closed, if the user has asked for another.
    QString nextWorkspace;

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QDockWidget* addPanel(const QString& title, QWidget* panel, Qt::DockWidgetArea area);
    void arrangePanels();
    void connectPanels();
    void buildStatusBar();
    void showTrace();
    void showGraph(const QString& function);

    // In menus.cpp.
    void buildMenus();
    void buildFileMenu();
    void buildEditMenu();
    void buildGoMenu();
    void buildProgramMenu();
    void addEditorActions(QMenu& menu, std::span<const EditorAction> actions);
    void askForNewItem(Item::Kind kind, const QString& title);
    void addWorkspaceActions(QMenu& menu);

    /// The text that the Edit menu is about.
    LispText& activeText() const;

    /// The name at the caret, or else that of the item being edited.
    QString activeName() const;

    Workbench& workbench_;
    EditorArea* editors_;
    ExecutivePanel* executive_;
    QueryPanel* queries_;
    WelcomePage* welcome_;
    TracePanel* trace_;
    GraphPanel* graph_;
    InspectorPanel* inspector_;
    WorkspaceKeeper* keeper_ = nullptr;
    QDockWidget* browserDock_ = nullptr;
    QDockWidget* historyDock_ = nullptr;
    QDockWidget* queryDock_ = nullptr;
    bool mayClose_ = false;
};

}  // namespace reprise
