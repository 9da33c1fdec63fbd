#include "ide/desktop/browser/folder_panel.h"

#include <QBoxLayout>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>
#include <QTreeWidget>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/common/widgets.h"

namespace reprise {
namespace {

constexpr int pathRole = Qt::UserRole;
constexpr int beginRole = Qt::UserRole + 1;
constexpr int endRole = Qt::UserRole + 2;

}  // namespace

FolderPanel::FolderPanel(Workbench& workbench)
    : workbench_(workbench),
      words_(widgets::field(tr("Search the folder"), tr("Search"))),
      isPattern_(widgets::toolButton("(&&)", tr("Search by pattern, such as (CAR (CDR &)), and not as text"),
                                     [this] { search(); })),
      summary_(widgets::label(tr("No folder is open."))),
      tree_(new QTreeWidget) {
    isPattern_->setCheckable(true);
    isPattern_->setAccessibleName(tr("By pattern"));
    words_->setClearButtonEnabled(true);
    summary_->setWordWrap(true);
    summary_->setContentsMargins(10, 0, 6, 4);
    tree_->setAccessibleName(tr("Files of the folder"));
    tree_->setHeaderHidden(true);
    tree_->setUniformRowHeights(true);
    tree_->setIndentation(14);
    tree_->setFrameShape(QFrame::NoFrame);
    setLayout(widgets::column({widgets::row({words_, isPattern_}, words_), summary_, tree_}, tree_));
    setFocusProxy(words_);
    connect(words_, &QLineEdit::returnPressed, this, &FolderPanel::search);
    connect(words_, &QLineEdit::textChanged, this, [this](const QString& words) {
        if (words.isEmpty()) refresh();
        if (words.size() == 1) isPattern_->setChecked(words == "(");
    });
    connect(tree_, &QTreeWidget::itemClicked, this, &FolderPanel::choose);
    connect(tree_, &QTreeWidget::itemActivated, this, &FolderPanel::choose);
    connect(&workbench, &Workbench::definitionsChanged, this, &FolderPanel::refresh);
}

void FolderPanel::showFolder(const QString& path) {
    folder_ = path.isEmpty() ? path : QDir(path).absolutePath();
    listed_.clear();
    words_->clear();
    refresh();
}

void FolderPanel::refresh() {
    if (folder_.isEmpty() || !words_->text().isEmpty()) return;
    workbench_.lisp.look(
        this, [folder = folder_.toStdString()](const Session&) { return Session::sourceFilesIn(folder); },
        [this](const std::vector<std::string>& paths) { showFiles(paths); });
}

void FolderPanel::showFiles(const std::vector<std::string>& paths) {
    constexpr std::size_t mostExpanded = 60;
    if (!words_->text().isEmpty() || (std::exchange(listed_, paths) == paths && !paths.empty())) return;
    tree_->clear();
    summary_->setText(
        tr("%1: %2 Lisp %3")
            .arg(QDir(folder_).dirName(), QString::number(paths.size()), paths.size() == 1 ? tr("file") : tr("files")));
    std::map<QString, QTreeWidgetItem*> folders{{"", tree_->invisibleRootItem()}};
    for (const std::string& path : paths) {
        const QStringList steps = QDir(folder_).relativeFilePath(qt(path)).split('/');
        QString way;
        for (const QString& step : steps.first(steps.size() - 1)) {
            QTreeWidgetItem* above = folders[way];
            QTreeWidgetItem*& row = folders[way += "/" + step];
            if (row != nullptr) continue;
            row = new QTreeWidgetItem(above, {step});
            row->setFont(0, theme::bold());
            row->setExpanded(paths.size() <= mostExpanded);
        }
        (new QTreeWidgetItem(folders[way], {steps.back()}))->setData(0, pathRole, qt(path));
    }
}

void FolderPanel::search() {
    if (folder_.isEmpty() || words_->text().isEmpty()) return;
    summary_->setText(tr("Searching…"));
    const auto question = [folder = folder_.toStdString(), words = words_->text().toStdString(),
                           isPattern = isPattern_->isChecked()](const Session& session) {
        return session.search(folder, words, isPattern);
    };
    workbench_.lisp.look(this, question, [this, words = words_->text()](const FolderMatches& found) {
        if (words == words_->text()) showMatches(found);
    });
}

void FolderPanel::showMatches(const FolderMatches& found) {
    listed_.clear();
    tree_->clear();
    QTreeWidgetItem* heading = nullptr;
    for (const FolderMatch& match : found.matches) {
        const QString name = QDir(folder_).relativeFilePath(qt(match.path));
        if (heading == nullptr || heading->text(0) != name) {
            heading = new QTreeWidgetItem(tree_, {name});
            heading->setFont(0, theme::bold());
            heading->setExpanded(true);
        }
        auto* row = new QTreeWidgetItem(heading, {QString::number(match.line) + ": " + qt(match.excerpt).simplified()});
        row->setToolTip(0, widgets::toolTip(row->text(0)));
        row->setData(0, pathRole, qt(match.path));
        row->setData(0, beginRole, qulonglong{match.span.begin});
        row->setData(0, endRole, qulonglong{match.span.end});
    }
    const std::size_t count = found.matches.size();
    QString summary = count == 0                     ? tr("Nothing matches.")
                      : count == 1                   ? tr("1 match.")
                      : count == FolderMatches::most ? tr("The first %1 matches.").arg(count)
                                                     : tr("%1 matches.").arg(count);
    QStringList problems;
    for (const std::string& problem : found.problems) problems << qt(problem);
    if (!problems.empty())
        summary +=
            " " + (problems.size() == 1 && count == 0 ? problems.front()
                                                      : tr("Not searched: %1 of the files.").arg(problems.size()));
    summary_->setText(summary);
    summary_->setToolTip(problems.empty() ? "" : widgets::toolTip(problems.mid(0, 10).join('\n')));
    if (heading == nullptr) return;
    tree_->setCurrentItem(tree_->topLevelItem(0)->child(0));
    tree_->setFocus();
}

void FolderPanel::choose(const QTreeWidgetItem* row) {
    const QString path = row->data(0, pathRole).toString();
    if (path.isEmpty()) return;
    if (row->data(0, endRole).isNull()) return Q_EMIT fileChosen(path);
    Q_EMIT matchChosen(path, {row->data(0, beginRole).toULongLong(), row->data(0, endRole).toULongLong()});
}

}  // namespace reprise
