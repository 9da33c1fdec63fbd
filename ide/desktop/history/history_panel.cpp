#include "ide/desktop/history/history_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QScrollBar>
#include <QTreeWidget>
#include <set>

#include "ide/desktop/common/widgets.h"
#include "ide/desktop/history/event_delegate.h"

namespace reprise {

HistoryPanel::HistoryPanel(Workbench& workbench)
    : lisp_(workbench.lisp),
      search_(widgets::field(tr("Search the history"), tr("Search the history"))),
      tree_(new QTreeWidget),
      hint_(widgets::addHint(
          *tree_->viewport(),
          tr("Every input and every accepted edit is an event. Any of them can be undone, not only the last."),
          {widgets::link(tr("Show me"), [&workbench] { Q_EMIT workbench.tourWanted(TourName::Undoing); })})),
      noMatch_(widgets::label(tr("No event has those words."))) {
    tree_->setAccessibleName(tr("Events"));
    noMatch_->setMargin(8);
    noMatch_->hide();
    search_->setClearButtonEnabled(true);
    auto* delegate = new EventDelegate(events_, this);
    tree_->setItemDelegate(delegate);
    tree_->setHeaderHidden(true);
    tree_->setIndentation(14);
    tree_->setAlternatingRowColors(true);
    tree_->setExpandsOnDoubleClick(false);
    tree_->setFrameShape(QFrame::NoFrame);
    tree_->viewport()->setAttribute(Qt::WA_Hover);
    tree_->setContextMenuPolicy(Qt::CustomContextMenu);
    setLayout(widgets::column({widgets::row({search_}, search_), noMatch_, tree_}, tree_));
    setFocusProxy(search_);
    connect(delegate, &EventDelegate::chosen, this,
            [this](int row, request::OnEvents::Action action) { act(numberAt(row), action); });
    connect(tree_, &QTreeWidget::itemExpanded, this, &HistoryPanel::showChanges);
    connect(tree_, &QWidget::customContextMenuRequested, this, &HistoryPanel::showMenu);
    connect(tree_, &QTreeWidget::itemActivated, this,
            [this](const QTreeWidgetItem* row) { showMenu(tree_->visualItemRect(row).center()); });
    connect(search_, &QLineEdit::textChanged, this, &HistoryPanel::refresh);
    connect(&lisp_, &LispLink::eventEnded, this, &HistoryPanel::refresh);
}

void HistoryPanel::refresh() {
    lisp_.look(
        this, [text = search_->text().toStdString()](const Session& session) { return session.events(text, mostRows); },
        [this](const std::vector<EventView>& events) {
            showEvents({events.rbegin(), events.rend()});
        });
}

void HistoryPanel::reveal(int number) {
    search_->clear();
    lisp_.afterAnswers(this, [this, number] {
        const auto found = std::ranges::find(events_, number, &EventView::number);
        if (found == events_.end()) return act(number, request::OnEvents::Action::Show);
        tree_->setCurrentItem(tree_->topLevelItem(static_cast<int>(found - events_.begin())));
        tree_->currentItem()->setExpanded(true);
        tree_->setFocus();
    });
}

void HistoryPanel::showEvents(std::vector<EventView> events) {
    std::set<int> opened;
    for (int row = 0; row < tree_->topLevelItemCount(); ++row) {
        if (tree_->topLevelItem(row)->isExpanded()) opened.insert(numberAt(row));
    }
    const int scrolled = tree_->verticalScrollBar()->value();
    tree_->clear();
    events_ = std::move(events);
    for (const EventView& event : events_) {
        auto* row = new QTreeWidgetItem(tree_, {qt(event.text).left(300)});
        constexpr std::size_t fitsInARow = 36;
        if (std::max(event.text.size(), event.outcome.size()) > fitsInARow || !event.lossOfRecord.empty())
            row->setToolTip(
                0, widgets::toolTip(qt(event.text + "\n" + event.outcome + "\n" + event.lossOfRecord).trimmed()));
        row->setData(0, Qt::AccessibleDescriptionRole, qt(event.outcome));
        row->setChildIndicatorPolicy(event.hasEffects ? QTreeWidgetItem::ShowIndicator
                                                      : QTreeWidgetItem::DontShowIndicator);
        if (opened.contains(event.number)) row->setExpanded(true);
    }
    tree_->verticalScrollBar()->setValue(scrolled);
    hint_->setVisible(events_.empty() && search_->text().isEmpty());
    noMatch_->setVisible(events_.empty() && !search_->text().isEmpty());
}

void HistoryPanel::showChanges(QTreeWidgetItem* row) {
    const int number = numberAt(tree_->indexOfTopLevelItem(row));
    lisp_.look(
        this, [number](const Session& session) { return session.changesOf(number); },
        [this, number](const std::vector<std::string>& changes) {
            const auto found = std::ranges::find(events_, number, &EventView::number);
            if (found == events_.end()) return;
            QTreeWidgetItem* event = tree_->topLevelItem(static_cast<int>(found - events_.begin()));
            qDeleteAll(event->takeChildren());
            for (const std::string& change : changes) {
                auto* line = new QTreeWidgetItem({qt(change).simplified()});
                line->setToolTip(0, widgets::toolTip(qt(change)));
                event->addChild(line);
            }
        });
}

void HistoryPanel::showMenu(QPoint point) {
    const int row = tree_->indexOfTopLevelItem(tree_->itemAt(point));
    if (row < 0) return;
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (const EventDelegate::Button& button : EventDelegate::buttons) {
        menu->addAction(button.title, this,
                        [this, action = button.action, number = numberAt(row)] { act(number, action); });
    }
    menu->popup(tree_->viewport()->mapToGlobal(point));
}

void HistoryPanel::act(int event, request::OnEvents::Action action) {
    lisp_.perform(request::OnEvents{action, {event}});
}

}  // namespace reprise
