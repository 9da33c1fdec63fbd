#include "ide/desktop/main_window.h"

#include <QBoxLayout>
#include <QCloseEvent>
#include <QDockWidget>
#include <QFileInfo>
#include <QLabel>
#include <QMessageBox>
#include <QMimeData>
#include <QProgressBar>
#include <QPushButton>
#include <QScreen>
#include <QSplitter>
#include <QStatusBar>

#include "ide/desktop/browser/browser_panel.h"
#include "ide/desktop/common/notice_bar.h"
#include "ide/desktop/common/theme.h"
#include "ide/desktop/editor/editor_area.h"
#include "ide/desktop/executive/executive_panel.h"
#include "ide/desktop/executive/input_line.h"
#include "ide/desktop/history/history_panel.h"
#include "ide/desktop/inspector/inspector_panel.h"
#include "ide/desktop/masterscope/graph_panel.h"
#include "ide/desktop/masterscope/query_panel.h"
#include "ide/desktop/masterscope/rename_dialog.h"
#include "ide/desktop/trace/trace_panel.h"
#include "ide/desktop/welcome_page.h"
#include "ide/desktop/workspace/versions_dialog.h"
#include "ide/desktop/workspace/workspace_keeper.h"

namespace reprise {

MainWindow::MainWindow(Workbench& workbench)
    : workbench_(workbench),
      editors_(new EditorArea(workbench)),
      executive_(new ExecutivePanel(workbench)),
      queries_(new QueryPanel(workbench)),
      welcome_(new WelcomePage(workbench)),
      trace_(new TracePanel(workbench)),
      graph_(new GraphPanel(workbench)),
      inspector_(new InspectorPanel(workbench)) {
    setWindowTitle("Reprise");
    setAcceptDrops(true);
    resize(QSize(1360, 860).boundedTo(screen()->availableSize()));
    arrangePanels();
    connectPanels();
    buildMenus();
    buildStatusBar();
    executive_->setFocus();
}

QDockWidget* MainWindow::addPanel(const QString& title, QWidget* panel, Qt::DockWidgetArea area) {
    auto* dock = new QDockWidget(title, this);
    dock->setObjectName(title);
    dock->setFeatures(QDockWidget::DockWidgetClosable | QDockWidget::DockWidgetMovable);
    dock->setWidget(panel);
    addDockWidget(area, dock);
    return dock;
}

void MainWindow::arrangePanels() {
    for (QWidget* page : std::initializer_list<QWidget*>{trace_, graph_, inspector_}) {
        page->setParent(this);
        page->hide();
    }
    editors_->showPage(welcome_, tr("Welcome"));
    auto* centre = new QSplitter(Qt::Vertical);
    centre->addWidget(editors_);
    centre->addWidget(executive_);
    centre->setChildrenCollapsible(false);
    centre->setSizes({590, 230});
    auto* notices = new NoticeBar;
    auto* middle = new QWidget;
    middle->setLayout(theme::column({notices, centre}, centre));
    setCentralWidget(middle);
    keeper_ = new WorkspaceKeeper(workbench_, *this, *editors_, *centre, *notices);
    browserDock_ = addPanel(tr("Definitions"), new BrowserPanel(workbench_), Qt::LeftDockWidgetArea);
    historyDock_ = addPanel(tr("History"), new HistoryPanel(workbench_), Qt::RightDockWidgetArea);
    queryDock_ = addPanel(tr("Masterscope"), queries_, Qt::RightDockWidgetArea);
    resizeDocks({browserDock_, historyDock_}, {210, 330}, Qt::Horizontal);
    resizeDocks({historyDock_, queryDock_}, {460, 340}, Qt::Vertical);
}

void MainWindow::connectPanels() {
    connect(editors_, &EditorArea::emptied, this, [this] { editors_->showPage(welcome_, tr("Welcome")); });
    connect(&workbench_, &Workbench::graphWanted, this, &MainWindow::showGraph);
    connect(&workbench_, &Workbench::queryWanted, this, [this](const QString& query) {
        queryDock_->show();
        queryDock_->raise();
        queries_->ask(query);
    });
    connect(&workbench_, &Workbench::renameWanted, this,
            [this](const QString& name) { (new RenameDialog(workbench_, name, this))->open(); });
    connect(&workbench_.lisp, &LispLink::replied, this, [this](const Reply& reply) {
        if (!reply.trace) return;
        trace_->playhead().load(reply.trace);
        showTrace();
    });
    connect(&workbench_.lisp, &LispLink::inspectorWanted, this,
            [this] { editors_->showPage(inspector_, tr("Inspector")); });
    connect(&workbench_, &Workbench::versionsWanted, this,
            [this](const Item& item) { (new VersionsDialog(workbench_, item, this))->open(); });
    connect(&workbench_.lisp, &LispLink::loggedOut, this, &QWidget::close);
}

void MainWindow::buildStatusBar() {
    auto* progress = new QProgressBar;
    auto* state = theme::plainLabel(tr("Ready"));
    auto* stop = new QPushButton(tr("Stop"));
    stop->setToolTip(tr("Stop the running program (Ctrl+.)"));
    auto* pause = new QPushButton(tr("Pause"));
    pause->setToolTip(tr("Hold the running program in a break (F6)"));
    for (QPushButton* button : {pause, stop}) {
        button->setFocusPolicy(Qt::NoFocus);
        button->setEnabled(false);
        connect(&workbench_.lisp, &LispLink::busyChanged, button, &QWidget::setEnabled);
    }
    connect(pause, &QPushButton::clicked, &Session::pause);
    progress->setFormat(tr("%v of %m files"));
    progress->setMaximumWidth(220);
    for (QWidget* part : std::initializer_list<QWidget*>{progress, state, pause, stop})
        statusBar()->addPermanentWidget(part);
    progress->hide();
    connect(stop, &QPushButton::clicked, &workbench_.lisp, &LispLink::stop);
    connect(&workbench_.lisp, &LispLink::busyChanged, this, [=, this](bool isBusy) {
        state->setText(isBusy ? tr("Running…") : workbench_.lisp.breakLevel() > 0 ? tr("In a break") : tr("Ready"));
        stop->setText(tr("Stop"));
        progress->hide();
    });
    connect(&workbench_.lisp, &LispLink::progressed, this, [=](const QString&, int done, int total) {
        progress->setRange(0, total);
        progress->setValue(done);
        progress->show();
        stop->setText(tr("Cancel"));
    });
    connect(&workbench_, &Workbench::remarked, this,
            [this](const QString& remark) { statusBar()->showMessage(remark, 10'000); });
    connect(&executive_->input(), &LispText::usageChanged, this,
            [this](const QString& usage) { statusBar()->showMessage(usage); });
}

void MainWindow::showTrace() { editors_->showPage(trace_, tr("Trace")); }

void MainWindow::showGraph(const QString& function) {
    editors_->showPage(graph_, tr("Call Graph"));
    if (!function.isEmpty()) graph_->centreOn(function);
}

void MainWindow::load(const QString& path) {
    workbench_.lisp.submit(qt(Session::inputForFile(QFileInfo(path).isDir()  ? "ANALYZEFILES"
                                                    : path.endsWith(".deck") ? "LOADDECK"
                                                                             : "LOAD",
                                                    path.toStdString())));
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) { event->setAccepted(event->mimeData()->hasUrls()); }

void MainWindow::dropEvent(QDropEvent* event) {
    for (const QUrl& url : event->mimeData()->urls()) {
        if (url.isLocalFile()) load(url.toLocalFile());
    }
}

void MainWindow::openWorkspace(const QString& path) {
    setWindowTitle(QFileInfo(path).completeBaseName() + " – Reprise");
    workbench_.lisp.openWorkspace(path);
}

/// With a sound workspace nothing is lost by closing, so nothing is asked.
void MainWindow::closeEvent(QCloseEvent* event) {
    keeper_->saveLayout();
    const auto isSafe =
        workbench_.lisp.ask([](const Session& session) { return session.isWorkKept() || session.items().empty(); });
    if (mayClose_ || isSafe.value_or(false)) return event->accept();
    event->ignore();
    auto* question = new QMessageBox(QMessageBox::Warning, tr("Quit Reprise"),
                                     tr("Your latest work may not be in the workspace. Ctrl+S saves code to files, and "
                                        "(SYSOUT \"file\") saves everything."),
                                     QMessageBox::Cancel, this);
    question->setAttribute(Qt::WA_DeleteOnClose);
    connect(question, &QDialog::rejected, this, [this] { nextWorkspace.clear(); });
    connect(
        question->addButton(tr("Quit Anyway"), QMessageBox::AcceptRole), &QPushButton::clicked, this,
        [this] {
            mayClose_ = true;
            close();
        },
        Qt::QueuedConnection);
    question->open();
}

}  // namespace reprise
