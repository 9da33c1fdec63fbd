// The main window's menus: every action, with its key.
#include <QApplication>
#include <QDockWidget>
#include <QInputDialog>
#include <QMenuBar>
#include <QMessageBox>
#include <QPlainTextEdit>

#include "ide/desktop/common/file_choice.h"
#include "ide/desktop/editor/editor_actions.h"
#include "ide/desktop/editor/editor_area.h"
#include "ide/desktop/editor/editor_tab.h"
#include "ide/desktop/editor/structure_text.h"
#include "ide/desktop/executive/executive_panel.h"
#include "ide/desktop/executive/input_line.h"
#include "ide/desktop/main_window.h"
#include "ide/desktop/trace/trace_panel.h"
#include "ide/desktop/welcome_page.h"
#include "ide/desktop/workspace/workspace_keeper.h"

namespace reprise {
namespace {

QAction* add(QMenu& menu, const QString& title, const QString& keys, const std::function<void()>& run) {
    QAction* action = menu.addAction(title, &menu, run);
    if (!keys.isEmpty()) action->setShortcuts(QKeySequence::listFromString(keys));
    return action;
}

void focusOn(QDockWidget* dock) {
    dock->show();
    dock->raise();
    dock->widget()->setFocus(Qt::ShortcutFocusReason);
}

}  // namespace

void MainWindow::buildMenus() {
    buildFileMenu();
    buildEditMenu();
    addEditorActions(*menuBar()->addMenu(tr("Stru&cture")), structureActions());
    buildGoMenu();
    buildProgramMenu();
    QMenu& view = *menuBar()->addMenu(tr("&View"));
    for (QDockWidget* dock : {browserDock_, historyDock_, queryDock_}) view.addAction(dock->toggleViewAction());
    QMenu& examples = *menuBar()->addMenu(tr("Ex&amples"));
    for (const auto& [name, title] : Session::exampleTitles()) {
        add(examples, qt(title), "", [this, input = "(EXAMPLE '" + qt(name) + ")"] { workbench_.lisp.submit(input); });
    }
    QMenu& help = *menuBar()->addMenu(tr("&Help"));
    add(help, tr("First Steps"), "", [this] { editors_->showPage(welcome_, tr("Welcome")); });
    add(help, tr("Executive Commands"), "", [this] { workbench_.lisp.submit("?"); });
    add(help, tr("Describe Name"), "F1", [this] { workbench_.lisp.submit("? " + activeName()); });
    add(help, tr("About Reprise"), "", [this] {
        QMessageBox::about(
            this, tr("About Reprise"),
            tr("Reprise %1\nThe Interlisp programming environment.").arg(QApplication::applicationVersion()));
    });
}

void MainWindow::buildFileMenu() {
    QMenu& menu = *menuBar()->addMenu(tr("&File"));
    const auto loadPath = [this](const QString& path) { load(path); };
    add(menu, tr("New Function…"), "Ctrl+N", [this] { askForNewItem(Item::Kind::Function, tr("Function")); });
    add(menu, tr("Edit Variable…"), "", [this] { askForNewItem(Item::Kind::Variable, tr("Variable")); });
    add(menu, tr("Edit Property List…"), "", [this] { askForNewItem(Item::Kind::Properties, tr("Symbol")); });
    menu.addSeparator();
    add(menu, tr("Load…"), "Ctrl+O", [this, loadPath] { chooseFilesToRead(*this, tr("Load"), loadPath); });
    add(menu, tr("Open LISP 1.5 Deck…"), "", [this] {
        chooseFilesToRead(*this, tr("Open a Deck"), [this](const QString& path) {
            workbench_.lisp.submit(qt(Session::inputForFile("LOADDECK", path.toStdString())));
        });
    });
    add(menu, tr("Analyze Folder…"), "", [this, loadPath] { chooseFolder(*this, tr("Analyze a Folder"), loadPath); });
    add(menu, tr("Save Files"), "Ctrl+S", [this] {
        if (EditorTab* tab = editors_->currentEditor(); tab != nullptr && tab->hasDraft())
            return tab->accept([this] { keeper_->saveFiles(); });
        keeper_->saveFiles();
    });
    menu.addSeparator();
    addWorkspaceActions(menu);
    menu.addSeparator();
    add(menu, tr("Close Tab"), "Ctrl+W", [this] { editors_->closeTab(editors_->currentIndex()); });
    add(menu, tr("Quit"), "Ctrl+Q", [this] { close(); });
}

void MainWindow::buildEditMenu() {
    QMenu& menu = *menuBar()->addMenu(tr("&Edit"));
    add(menu, tr("Undo"), "Ctrl+Z",
        [this] { &activeText() == &executive_->input() ? executive_->undo() : activeText().undo(); });
    add(menu, tr("Redo Typing"), "Ctrl+Shift+Z; Ctrl+Y", [this] { activeText().redo(); });
    menu.addSeparator();
    add(menu, tr("Cut"), "Ctrl+X; Shift+Del", [this] { activeText().cut(); });
    add(menu, tr("Copy"), "Ctrl+C", [this] {
        if (auto* transcript = qobject_cast<QPlainTextEdit*>(focusWidget())) return transcript->copy();
        auto* focused = qobject_cast<LispText*>(focusWidget());
        (focused != nullptr ? *focused : activeText()).copy();
    });
    add(menu, tr("Paste"), "Ctrl+V; Shift+Ins", [this] { activeText().paste(); });
    add(menu, tr("Complete Name"), "Ctrl+Space", [this] { activeText().complete(); });
    menu.addSeparator();
    addEditorActions(menu, draftActions());
}

void MainWindow::buildGoMenu() {
    QMenu& menu = *menuBar()->addMenu(tr("&Go"));
    addEditorActions(menu, movingActions());
    menu.addSeparator();
    add(menu, tr("To Definition"), "F12", [this] { workbench_.goToDefinition(activeName()); });
    add(menu, tr("Back"), "Shift+F12", [this] { editors_->goBack(); });
    menu.addSeparator();
    add(menu, tr("Executive"), "Ctrl+1", [this] { executive_->setFocus(); });
    add(menu, tr("Editor"), "Ctrl+2", [this] { editors_->currentWidget()->setFocus(); });
    add(menu, tr("Definitions"), "Ctrl+P", [this] { focusOn(browserDock_); });
    add(menu, tr("History"), "Ctrl+H", [this] { focusOn(historyDock_); });
}

void MainWindow::buildProgramMenu() {
    QMenu& menu = *menuBar()->addMenu(tr("&Program"));
    add(menu, tr("Stop"), "Ctrl+.", [this] { workbench_.lisp.stop(); });
    add(menu, tr("Pause"), "F6", Session::pause);
    add(menu, tr("Inspect Last Value"), "Ctrl+I", [this] { workbench_.lisp.submit("(INSPECT IT)"); });
    add(menu, tr("Trace…"), "Ctrl+T", [this] {
        showTrace();
        trace_->setFocus();
    });
    menu.addSeparator();
    add(menu, tr("Ask Masterscope"), "Ctrl+M", [this] { focusOn(queryDock_); });
    add(menu, tr("Call Graph"), "Ctrl+G", [this] {
        const EditorTab* tab = editors_->currentEditor();
        showGraph(tab != nullptr ? qt(tab->item().name) : "");
    });
    add(menu, tr("Rename…"), "F2", [this] {
        if (!activeName().isEmpty()) Q_EMIT workbench_.renameWanted(activeName());
    });
    add(menu, tr("Check for Mistakes"), "", [this] { Q_EMIT workbench_.queryWanted("check"); });
}

void MainWindow::addEditorActions(QMenu& menu, std::span<const EditorAction> actions) {
    for (const EditorAction& entry : actions) {
        if (entry.title == nullptr) {
            menu.addSeparator();
            continue;
        }
        QAction* action = add(menu, entry.title, entry.keys, [this, &entry] { entry.run(*editors_->currentEditor()); });
        // A key meant for the executive must not change an editor that only happens to be in front.
        const auto enable = [this, action] {
            action->setEnabled(editors_->currentEditor() != nullptr && !executive_->isAncestorOf(focusWidget()));
        };
        connect(editors_, &QTabWidget::currentChanged, action, enable);
        connect(qApp, &QApplication::focusChanged, action, enable);
        action->setEnabled(false);
    }
}

LispText& MainWindow::activeText() const {
    EditorTab* tab = editors_->currentEditor();
    if (tab != nullptr && tab->isAncestorOf(focusWidget())) return tab->text();
    return executive_->input();
}

QString MainWindow::activeName() const {
    const QString name = activeText().nameAt(activeText().selection().begin);
    const bool isOwnName = name.isEmpty() || name == "LAMBDA" || name == "NLAMBDA";
    return isOwnName && editors_->currentEditor() != nullptr ? qt(editors_->currentEditor()->item().name) : name;
}

void MainWindow::askForNewItem(Item::Kind kind, const QString& title) {
    auto* dialog = new QInputDialog(this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->setLabelText(tr("Name:"));
    connect(dialog, &QInputDialog::textValueSelected, this, [this, kind](const QString& typed) {
        const Draft name((typed == typed.toLower() ? typed.toUpper() : typed).trimmed().toStdString());
        if (name.outline().nodes.size() != 1 || name.node(0).kind != Draft::Kind::Atom) {
            return Q_EMIT workbench_.remarked(tr("A name is one word, without parentheses."));
        }
        Q_EMIT workbench_.itemWanted({kind, name.text()}, {});
    });
    dialog->open();
}

void MainWindow::addWorkspaceActions(QMenu& menu) {
    const auto switchTo = [this](const QString& path) {
        nextWorkspace = path;
        close();
    };
    add(menu, tr("New Workspace…"), "", [this, switchTo] {
        chooseFileToWrite(*this, tr("New Workspace"), "new.reprise", {tr("Workspaces (*.reprise)")}, switchTo);
    });
    add(menu, tr("Open Workspace…"), "",
        [this, switchTo] { chooseFilesToRead(*this, tr("Open a Workspace"), switchTo); });
    QMenu* recent = menu.addMenu(tr("Recent Workspaces"));
    connect(recent, &QMenu::aboutToShow, this, [recent, switchTo] {
        recent->clear();
        for (const QString& path : recentWorkspaces())
            add(*recent, QString(path).replace('&', "&&"), "", [path, switchTo] { switchTo(path); });
    });
}

}  // namespace reprise
