#include "ide/desktop/trace/trace_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/trace/tree_canvas.h"

namespace reprise {

TracePanel::TracePanel(Workbench& workbench)
    : form_(new QLineEdit),
      summary_(theme::plainLabel({}, theme::text)),
      detail_(theme::plainLabel()),
      tree_(new TreeCanvas) {
    form_->setPlaceholderText(tr("An expression to trace, such as (FIB 5)"));
    form_->setFont(theme::codeFont());
    detail_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* fit = new QPushButton(tr("Fit"));
    setLayout(theme::column({theme::row({form_, summary_, fit}, form_), tree_, theme::row({detail_}, detail_)}, tree_));
    setFocusProxy(form_);
    connect(form_, &QLineEdit::returnPressed, this,
            [this, &workbench] { workbench.lisp.submit(qt(Session::inputForTrace(form_->text().toStdString()))); });
    connect(fit, &QPushButton::clicked, tree_, &Canvas::fitAll);
    connect(tree_, &TreeCanvas::chosen, this, [this](std::uint32_t index) {
        const Recording::Call& call = recording_->calls[index];
        detail_->setText(qt(recording_->formOf(call)) + " → " + qt(recording_->outcomeOf(call)));
    });
}

void TracePanel::showRecording(const std::shared_ptr<const Recording>& recording) {
    recording_ = recording;
    summary_->setText(qt(recording->summary()));
    detail_->setText(tr("Calls with equal arguments share a colour. Double-click a call to fold it."));
    tree_->showRecording(recording);
}

}  // namespace reprise
