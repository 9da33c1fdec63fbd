#include "ide/desktop/help/tour_guide.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/common/widgets.h"
#include "ide/desktop/editor/editor_area.h"
#include "ide/desktop/editor/editor_tab.h"

namespace reprise {

TourGuide::TourGuide(Workbench& workbench, EditorArea& editors, TracePanel& trace)
    : workbench_(workbench),
      editors_(editors),
      trace_(trace),
      heading_(widgets::label({}, widgets::Tone::Plain)),
      caption_(widgets::label({}, widgets::Tone::Plain)),
      hold_(new QPushButton),
      next_(new QPushButton) {
    setObjectName("tour");
    setAttribute(Qt::WA_StyledBackground);
    theme::follow(*this, [this] { heading_->setFont(theme::bold()); });
    caption_->setWordWrap(true);
    auto* close = new QPushButton(tr("End Tour"));
    for (QPushButton* button : {hold_, next_, close}) button->setFocusPolicy(Qt::TabFocus);
    hold_->setText(tr("Hold"));
    hold_->setToolTip(tr("Go on only with Next"));
    next_->setText(tr("Next"));
    setLayout(widgets::column({widgets::row({heading_, hold_, next_, close}, heading_, 4), caption_}, nullptr));
    layout()->setContentsMargins(6, 2, 4, 8);
    caption_->setIndent(4);
    pace_.setSingleShot(true);
    connect(&pace_, &QTimer::timeout, this, &TourGuide::goOn);
    connect(next_, &QPushButton::clicked, this, &TourGuide::goOn);
    connect(close, &QPushButton::clicked, this, [this] { end(); });
    connect(hold_, &QPushButton::clicked, this, [this] {
        pace_.stop();
        hold_->hide();
    });
    hide();
}

void TourGuide::start(TourName tour) {
    end();
    tour_ = static_cast<std::size_t>(std::ranges::find(tours(), tour, &Tour::name) - tours().begin());
    step_ = 0;
    names_.clear();
    for (const QString& wanted : this->tour().names) {
        QString name = wanted;
        for (int number = 2; workbench_.isDefined(name); ++number) name = wanted + QString::number(number);
        names_.append(name);
    }
    hold_->show();
    show();
    runStep();
}

void TourGuide::goOn() {
    if (isHidden() || run_ != nullptr) return;
    if (isAtEnd()) return tour_ + 1 < tours().size() ? start(tours()[tour_ + 1].name) : end();
    ++step_;
    runStep();
}

QString TourGuide::filledIn(QString text) const {
    for (qsizetype index = 0; index < names_.size(); ++index) text.replace('$' + tour().names[index], names_[index]);
    return workbench_.actions.withKeys(text);
}

void TourGuide::runStep() {
    const Tour::Step& step = tour().steps.at(step_);
    pace_.stop();
    heading_->setText(tr("%1: step %2 of %3").arg(tour().title).arg(step_ + 1).arg(tour().steps.size()));
    caption_->setText(filledIn(step.caption));
    next_->setText(isAtEnd() ? tr("Next Tour") : tr("Next"));
    next_->setVisible(!isAtEnd() || tour_ + 1 < tours().size());
    if (isAtEnd()) hold_->hide();
    if (step.input.isEmpty()) return finishStep();
    run_ = new QObject(this);
    const QString input = filledIn(step.input);
    workbench_.lisp.run(
        input, [text = input.toStdString()](Session& session) { return session.submit(text); }, run_,
        [this](const Reply& reply) {
            if (reply.error) return end(tr("The tour has ended, since that step failed."));
            // By then any editor that the input asked for is open.
            workbench_.lisp.afterAnswers(run_, [this] { finishStep(); });
        });
}

void TourGuide::finishStep() {
    constexpr int millisecondsALetter = 55;
    constexpr int millisecondsToLook = 2000;
    const Tour::Step& step = tour().steps.at(step_);
    delete std::exchange(run_, nullptr);
    EditorTab* editor = editors_.currentEditor();
    if (editor != nullptr && qt(editor->item().name) != names_.front()) editor = nullptr;
    if (step.needs == Tour::Needs::Editor && editor == nullptr)
        return end(tr("The tour has ended, since its editor is no longer in front."));
    if (step.act) step.act({workbench_, editor, trace_, names_.front()});
    if (!hold_->isHidden())
        pace_.start(millisecondsToLook + millisecondsALetter * static_cast<int>(caption_->text().size()));
}

void TourGuide::end(const QString& reason) {
    pace_.stop();
    delete std::exchange(run_, nullptr);
    hide();
    if (!reason.isEmpty()) Q_EMIT workbench_.remarked(reason);
}

}  // namespace reprise
