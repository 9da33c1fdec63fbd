#include "ide/desktop/workspace/workspace_keeper.h"

#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>
#include <QMainWindow>
#include <QSettings>
#include <QStandardPaths>
#include <QTimer>

#include "ide/desktop/browser/folder_panel.h"
#include "ide/desktop/common/notice_bar.h"
#include "ide/desktop/editor/editor_area.h"
#include "ide/desktop/window/panel_layout.h"

namespace reprise {
namespace {

QString inDataFolder(const QString& name) {
    const QDir folder(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/reprise");
    folder.mkpath(".");
    return folder.filePath(name);
}

}  // namespace

QString defaultWorkspace() { return inDataFolder("default.reprise"); }

QStringList recentWorkspaces() {
    return QSettings(inDataFolder("recent.ini"), QSettings::IniFormat).value("workspaces").toStringList();
}

void rememberWorkspace(const QString& path) {
    constexpr qsizetype mostRemembered = 10;
    QStringList paths = QStringList{QFileInfo(path).absoluteFilePath()} + recentWorkspaces();
    paths.removeDuplicates();
    QSettings(inDataFolder("recent.ini"), QSettings::IniFormat).setValue("workspaces", paths.mid(0, mostRemembered));
}

WorkspaceKeeper::WorkspaceKeeper(Workbench& workbench, QMainWindow& window, EditorArea& editors, FolderPanel& folder,
                                 PanelLayout& layout, NoticeBar& notices)
    : QObject(&window), lisp_(workbench.lisp), editors_(editors), folder_(folder), layout_(layout), notices_(notices) {
    connect(&lisp_, &LispLink::opened, this, &WorkspaceKeeper::showOpening);
    connect(&lisp_, &LispLink::warned, this, [this](const QString& warning) {
        notices_.offer(warning, {{tr("Close"), {}}});
    });
    auto* timer = new QTimer(this);
    connect(timer, &QTimer::timeout, this, &WorkspaceKeeper::saveLayout);
    timer->start(1000);
}

void WorkspaceKeeper::showOpening(const Opening& opening) {
    if (opening.refusal)
        return notices_.offer(qt(*opening.refusal) + tr(" Until then, work is in memory only."), {{tr("Close"), {}}});
    QStringList lines;
    for (const std::string& notice : opening.notices) lines.append(qt(notice));
    if (!lines.empty()) notices_.offer(lines.join('\n'), {{tr("Close"), {}}});
    lisp_.look(
        this, [](const Session& session) { return session.setting("layout"); },
        [this](const std::string& layout) { restoreLayout(layout); });
}

void WorkspaceKeeper::restoreLayout(const std::string& layout) {
    const QJsonObject saved = QJsonDocument::fromJson(QByteArray::fromStdString(layout)).object();
    layout_.restore(saved);
    editors_.restore(saved);
    if (folder_.folder().isEmpty()) folder_.showFolder(saved["folder"].toString());
    // By then the tabs are back.
    lisp_.afterAnswers(this, [this, layout] { savedLayout_ = layout; });
}

void WorkspaceKeeper::saveLayout() {
    if (!savedLayout_) return;
    QJsonObject state = layout_.saved();
    editors_.saveIn(state);
    state["folder"] = folder_.folder();
    const std::string layout = QJsonDocument(state).toJson(QJsonDocument::Compact).toStdString();
    if (layout == savedLayout_) return;
    lisp_.look(
        this, [layout](const Session& session) { return session.saveSetting("layout", layout); },
        [this, layout](bool isSaved) { savedLayout_ = isSaved ? layout : ""; });
}

}  // namespace reprise
