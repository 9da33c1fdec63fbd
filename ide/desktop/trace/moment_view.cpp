#include "ide/desktop/trace/moment_view.h"

#include <QListWidget>

#include "ide/desktop/common/widgets.h"
#include "ide/desktop/editor/structure_text.h"

namespace reprise {
namespace {

constexpr int callRole = Qt::UserRole;

}  // namespace

MomentView::MomentView(Workbench& workbench, Playhead& playhead)
    : lisp_(workbench.lisp), playhead_(playhead), stack_(new QListWidget), source_(new StructureText(workbench)) {
    widgets::useCodeFont(*stack_, 1);
    stack_->setFrameShape(NoFrame);
    stack_->setAccessibleName(tr("Stack"));
    stack_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    stack_->setToolTip(tr("The stack, latest call first. Double-click one to inspect its arguments and value."));
    source_->readOnlyReason = tr("This only shows where the call was made. Ctrl-click a name to edit it.");
    source_->setAccessibleName(tr("Place of the call"));
    addWidget(stack_);
    addWidget(source_);
    setSizes({240, 560});
    connect(&playhead, &Playhead::moved, this, &MomentView::showStack);
    connect(&playhead, &Playhead::moved, this, &MomentView::showSite);
    connect(stack_, &QListWidget::itemActivated, this, [this](const QListWidgetItem* row) {
        const std::uint32_t call = row->data(callRole).toUInt();
        lisp_.perform(request::InspectTracedCall{playhead_.recording(), call, hasEnded(call)});
    });
}

bool MomentView::hasEnded(std::uint32_t call) const { return playhead_.timeline().endOf(call) <= playhead_.step(); }

void MomentView::showStack() {
    constexpr int mostShown = 100;
    const Timeline& timeline = playhead_.timeline();
    stack_->clear();
    for (std::uint32_t call = playhead_.selected(); call != Recording::noCall && stack_->count() < mostShown;
         call = timeline[call].parent) {
        const QString outcome = hasEnded(call) ? " → " + qt(timeline.recording().outcomeOf(timeline[call])) : "";
        (new QListWidgetItem(qt(timeline.recording().formOf(timeline[call])) + outcome, stack_))
            ->setData(callRole, call);
    }
    stack_->setCurrentRow(0);
}

/// A call that was typed in has no site, and shows its own function instead.
void MomentView::showSite() {
    if (playhead_.isEmpty()) return source_->reset("");
    const Recording& recording = playhead_.timeline().recording();
    const Recording::Site& site = recording.sites[recording.calls[playhead_.selected()].site];
    const Item item{Item::Kind::Function, site.caller.empty() ? recording.functions[site.function] : site.caller};
    lisp_.look(
        this, [item](const Session& session) { return session.sourceOf(item); },
        [this, path = site.path](const Source& source) {
            source_->setNotation(source.notation);
            source_->reset(source.exists ? source.text : "");
            source_->select(path.empty() ? TextSpan() : source_->spanAt(source.pathInText(path)));
        });
}

}  // namespace reprise
