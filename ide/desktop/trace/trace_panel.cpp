#include "ide/desktop/trace/trace_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>
#include <QStackedWidget>
#include <QTabBar>
#include <QToolButton>

#include "ide/desktop/common/file_choice.h"
#include "ide/desktop/common/theme.h"
#include "ide/desktop/trace/moment_view.h"
#include "ide/desktop/trace/mountain_view.h"
#include "ide/desktop/trace/outline_view.h"
#include "ide/desktop/trace/tree_canvas.h"

namespace reprise {

TracePanel::TracePanel(Workbench& workbench) : lisp_(workbench.lisp) {
    auto* tree = new TreeCanvas(playhead_);
    auto* mountain = new MountainView(playhead_);
    auto* views = new QStackedWidget;
    auto* chooser = new QTabBar;
    chooser->setDrawBase(false);
    for (const auto& [title, view] : {std::pair<QString, QWidget*>(tr("Tree"), tree),
                                      {tr("Mountain"), mountain},
                                      {tr("Outline"), new OutlineView(playhead_)}}) {
        chooser->addTab(title);
        views->addWidget(view);
    }
    tree->setToolTip(tr("Calls with equal arguments share a colour. Double-click a call to fold it."));
    connect(chooser, &QTabBar::currentChanged, views, &QStackedWidget::setCurrentIndex);
    QWidget* top = makeTopRow([tree, mountain] {
        tree->fitAll();
        mountain->fit();
    });
    static_cast<QBoxLayout*>(top->layout())->insertWidget(0, chooser);
    auto* parts = new QSplitter(Qt::Vertical);
    parts->addWidget(views);
    parts->addWidget(new MomentView(workbench, playhead_));
    parts->setSizes({440, 100});
    setLayout(theme::column({top, parts, makeTransport()}, parts));
}

QWidget* TracePanel::makeTopRow(const std::function<void()>& fit) {
    auto* form = new QLineEdit;
    form->setPlaceholderText(tr("Trace, as in (FIB 5)"));
    form->setFont(theme::codeFont());
    setFocusProxy(form);
    connect(form, &QLineEdit::returnPressed, this,
            [this, form] { lisp_.submit(qt(Session::inputForTrace(form->text().toStdString()))); });
    QLabel* summary = theme::plainLabel({}, theme::text);
    connect(&playhead_, &Playhead::loaded, this,
            [this, summary] { summary->setText(qt(playhead_.timeline().recording().summary())); });
    const auto save = [this] {
        chooseFileToWrite(
            *this, tr("Save the Trace"), "trace.svg", {"SVG (*.svg)", "PNG (*.png)", "Trace events (*.json)"},
            [this](const QString& path) { lisp_.submit(qt(Session::inputForFile("SAVETRACE", path.toStdString()))); });
    };
    return theme::row({form, summary, theme::toolButton(tr("Fit"), tr("Show the whole picture"), fit),
                       theme::toolButton(tr("Save…"), tr("Save the trace"), save)},
                      form, 4);
}

QWidget* TracePanel::makeTransport() {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setAccessibleName(tr("Time"));
    connect(slider, &QSlider::valueChanged, &playhead_, &Playhead::goTo);
    connect(&playhead_, &Playhead::moved, slider, [this, slider] {
        const QSignalBlocker quiet(slider);
        slider->setRange(0, static_cast<int>(playhead_.timeline().stepCount() - 1));
        slider->setValue(static_cast<int>(playhead_.step()));
    });
    using Jump = std::int64_t (Timeline::*)(std::int64_t, bool) const;
    const auto stepper = [this](const QString& title, const QString& tip, Jump jump, bool isForwards) {
        return theme::toolButton(title, tip, [this, jump, isForwards] {
            if (playhead_.isEmpty()) return;
            playhead_.goTo(jump == nullptr ? playhead_.step() + (isForwards ? 1 : -1)
                                           : (playhead_.timeline().*jump)(playhead_.step(), isForwards));
        });
    };
    auto* play =
        static_cast<QToolButton*>(theme::toolButton(tr("Play"), tr("Play or pause"), [this] { togglePlaying(); }));
    play->setMinimumWidth(54);
    connect(play, &QToolButton::clicked, this,
            [this, play] { play->setText(player_.isActive() ? tr("Pause") : tr("Play")); });
    player_.setInterval(300);
    connect(&player_, &QTimer::timeout, this, [this, play] {
        playhead_.goTo(playhead_.step() + 1);
        if (playhead_.step() + 1 >= playhead_.timeline().stepCount() || !isVisible()) play->click();
    });
    return theme::row({play, stepper(tr("‹ Out"), tr("Back to the start of the caller"), &Timeline::stepOut, false),
                       stepper(tr("‹ Over"), tr("Back over this call"), &Timeline::stepOver, false),
                       stepper(tr("‹ In"), tr("Back one step"), nullptr, false),
                       stepper(tr("In ›"), tr("On one step"), nullptr, true),
                       stepper(tr("Over ›"), tr("On over this call"), &Timeline::stepOver, true),
                       stepper(tr("Out ›"), tr("On to the end of the caller"), &Timeline::stepOut, true), slider},
                      slider, 4);
}

void TracePanel::togglePlaying() {
    if (player_.isActive()) return player_.stop();
    if (playhead_.step() + 1 >= playhead_.timeline().stepCount()) playhead_.goTo(0);
    player_.start();
}

}  // namespace reprise
