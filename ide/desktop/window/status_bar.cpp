#include "ide/desktop/window/status_bar.h"

#include <QLabel>
#include <QProgressBar>
#include <QPushButton>

#include "ide/desktop/common/icons.h"
#include "ide/desktop/common/theme.h"
#include "ide/desktop/common/widgets.h"

namespace reprise {

StatusBar::StatusBar(Workbench& workbench)
    : lisp_(workbench.lisp),
      progress_(new QProgressBar),
      state_(new QLabel),
      keeping_(widgets::label()),
      files_(widgets::label()),
      pause_(new QPushButton(icon("pause"), tr("Pause"))),
      stop_(new QPushButton(icon("stop"), tr("Stop"))) {
    setSizeGripEnabled(false);
    setContentsMargins(6, 0, 4, 1);
    progress_->setAccessibleName(tr("Progress"));
    progress_->setMaximumWidth(320);
    pause_->setToolTip(tr("Hold the running program in a break"));
    stop_->setToolTip(tr("Stop the running program"));
    for (QWidget* part : std::initializer_list<QWidget*>{progress_, state_, keeping_, files_, pause_, stop_}) {
        part->setFocusPolicy(Qt::NoFocus);
        addPermanentWidget(part);
    }
    keeping_->setTextFormat(Qt::RichText);  // Like its neighbour, or their baselines would differ.
    files_->setTextFormat(Qt::RichText);
    files_->hide();
    progress_->hide();
    ticks_.setInterval(1000);
    connect(&ticks_, &QTimer::timeout, this, &StatusBar::showState);
    connect(pause_, &QPushButton::clicked, &Session::pause);
    connect(stop_, &QPushButton::clicked, &lisp_, &LispLink::stop);
    connect(&lisp_, &LispLink::busyChanged, this, [this](bool isBusy) {
        running_.start();
        isBusy ? ticks_.start() : ticks_.stop();
        showState();
    });
    connect(&lisp_, &LispLink::breakShown, this, &StatusBar::showState);
    connect(&lisp_, &LispLink::progressed, this, &StatusBar::showProgress);
    connect(&lisp_, &LispLink::keepingChanged, this, &StatusBar::showKeeping);
    connect(&workbench, &Workbench::definitionsChanged, this,
            [this, &workbench] { showFiles(workbench.definitions()); });
    connect(&workbench, &Workbench::remarked, this, [this](const QString& remark) { showMessage(remark, 10'000); });
    theme::follow(*this, [this] { showState(); });
}

void StatusBar::showState() {
    const theme::Colours& ink = theme::colours();
    const bool isWorking = lisp_.isBusy() || !progress_->isHidden();
    const qint64 seconds = lisp_.isBusy() ? running_.elapsed() / 1000 : 0;
    const QString words = seconds > 0              ? tr("Running, %1 s").arg(seconds)
                          : isWorking              ? tr("Running")
                          : lisp_.breakLevel() > 0 ? tr("In a break")
                                                   : tr("Ready");
    state_->setText(QString("<span style='color:%1'>●</span> %2")
                        .arg((isWorking                ? ink.accent
                              : lisp_.breakLevel() > 0 ? ink.error
                                                       : ink.success)
                                 .name(),
                             words));
    state_->setAccessibleName(words);
    pause_->setEnabled(lisp_.isBusy());
    stop_->setEnabled(isWorking);
    stop_->setText(progress_->isHidden() ? tr("Stop") : tr("Cancel"));
}

void StatusBar::showProgress(const QString& things, int done, int total) {
    progress_->setFormat(tr("%v of %m ") + QString(things).replace('%', "%\u200B"));
    progress_->setRange(0, total);
    progress_->setValue(done);
    progress_->setVisible(done < total);
    showState();
}

void StatusBar::showFiles(const std::vector<ItemGroup>& groups) {
    QStringList changed;
    for (const ItemGroup& group : groups) {
        if (group.hasChanges) changed << qt(group.title);
    }
    files_->setVisible(std::ranges::any_of(groups, [](const ItemGroup& group) { return !group.file.empty(); }));
    files_->setText(changed.empty()       ? tr("· Files saved")
                    : changed.size() == 1 ? tr("· <b>1 file not saved</b>")
                                          : tr("· <b>%1 files not saved</b>").arg(changed.size()));
    files_->setToolTip(widgets::toolTip(changed.empty() ? tr("No file has changes.")
                                                        : tr("Ctrl+S saves %1.").arg(changed.join(", "))));
}

void StatusBar::showKeeping(Keeping state) {
    keeping_->setText(state == Keeping::Saved ? tr("Workspace saved") : tr("⚠ Workspace not saved"));
    keeping_->setToolTip(state == Keeping::Saved ? tr("All is in the workspace.") : tr("Work is in memory only."));
}

}  // namespace reprise
