#include "ide/desktop/trace/outline_view.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QScrollBar>
#include <QSplitter>
#include <QToolTip>
#include <QTreeWidget>

#include "ide/desktop/common/lisp_link.h"
#include "ide/desktop/common/theme.h"
#include "ide/desktop/common/widgets.h"

namespace reprise {

/// Rows are made from the timeline as the view asks for them. An index holds its call.
class OutlineView::Model : public QAbstractItemModel {
public:
    Model(Playhead& playhead, QObject* parent) : QAbstractItemModel(parent), timeline_(playhead.timeline()) {
        connect(&playhead, &Playhead::aboutToLoad, this, [this] { beginResetModel(); });
        connect(&playhead, &Playhead::loaded, this, [this] { endResetModel(); });
    }

    static std::uint32_t callOf(const QModelIndex& index) {
        return index.isValid() ? static_cast<std::uint32_t>(index.internalId()) : Recording::noCall;
    }

    QModelIndex indexOf(std::uint32_t call) const {
        if (call == Recording::noCall) return {};
        const Timeline::Calls siblings = timeline_.childrenOf(timeline_[call].parent);
        return createIndex(static_cast<int>(std::ranges::lower_bound(siblings, call) - siblings.begin()), 0, call);
    }

    QModelIndex index(int row, int column, const QModelIndex& parent) const override {
        const Timeline::Calls children = timeline_.childrenOf(callOf(parent));
        return row >= 0 && row < std::ssize(children)
                   ? createIndex(row, column, children[static_cast<std::size_t>(row)])
                   : QModelIndex();
    }
    QModelIndex parent(const QModelIndex& index) const override {
        return index.isValid() ? indexOf(timeline_[callOf(index)].parent) : QModelIndex();
    }
    int rowCount(const QModelIndex& parent) const override {
        return static_cast<int>(timeline_.childrenOf(callOf(parent)).size());
    }
    int columnCount(const QModelIndex& /*parent*/) const override { return 1; }
    bool hasChildren(const QModelIndex& parent) const override {
        return !parent.isValid() || timeline_[callOf(parent)].after > callOf(parent) + 1;
    }

    QVariant data(const QModelIndex& index, int role) const override {
        if (role != Qt::DisplayRole || !index.isValid()) return {};
        const Recording::Call& call = timeline_[callOf(index)];
        return qt(timeline_.recording().formOf(call)) + " → " + qt(timeline_.recording().outcomeOf(call));
    }

private:
    const Timeline& timeline_;
};

OutlineView::OutlineView(Playhead& playhead)
    : playhead_(playhead),
      model_(new Model(playhead, this)),
      search_(widgets::field(tr("Find in the trace"), tr("Find a call or a value; Enter finds the next"))),
      calls_(new QTreeView),
      totals_(new QTreeWidget) {
    calls_->setAccessibleName(tr("Calls"));
    totals_->setAccessibleName(tr("Totals by function"));
    calls_->setModel(model_);
    calls_->setHeaderHidden(true);
    calls_->setUniformRowHeights(true);
    calls_->setIndentation(12);
    widgets::useCodeFont(*calls_, 1);
    totals_->setHeaderLabels({tr("Function"), tr("Calls"), tr("Total ms"), tr("Own ms")});
    totals_->setRootIsDecorated(false);
    totals_->setColumnWidth(0, 260);
    totals_->setSortingEnabled(true);
    totals_->sortByColumn(1, Qt::DescendingOrder);
    auto* parts = new QSplitter(Qt::Vertical);
    for (QTreeView* view : std::initializer_list<QTreeView*>{calls_, totals_}) {
        view->setFrameShape(QFrame::NoFrame);
        parts->addWidget(view);
    }
    parts->setSizes({260, 100});
    setLayout(widgets::column({widgets::row({search_}, search_), parts}, parts));
    setFocusProxy(search_);
    connect(search_, &QLineEdit::returnPressed, this, &OutlineView::findNext);
    connect(&playhead, &Playhead::loaded, this, &OutlineView::showTotals);
    theme::follow(*this, [this] { showTotals(); });
    connect(&playhead, &Playhead::moved, this, &OutlineView::showSelected);
    connect(calls_->selectionModel(), &QItemSelectionModel::currentChanged, this,
            [this](const QModelIndex& index) { playhead_.select(Model::callOf(index)); });
}

void OutlineView::showTotals() {
    const Timeline& timeline = playhead_.timeline();
    totals_->clear();
    for (std::size_t function = 0; function < timeline.totals().size(); ++function) {
        const Timeline::Total& total = timeline.totals()[function];
        auto* row = new QTreeWidgetItem({qt(timeline.recording().functions[function])});
        row->setData(0, Qt::DecorationRole, theme::colours().tint(distinctColour(function)));
        row->setData(1, Qt::DisplayRole, static_cast<qulonglong>(total.calls));
        row->setData(2, Qt::DisplayRole, std::round(static_cast<double>(total.time) / 1e3) / 1e3);
        row->setData(3, Qt::DisplayRole, std::round(static_cast<double>(total.ownTime) / 1e3) / 1e3);
        totals_->addTopLevelItem(row);
    }
}

void OutlineView::showEvent(QShowEvent* /*event*/) { showSelected(); }

/// Of a deep call, only the nearest callers are shown, since each one costs an indentation.
void OutlineView::showSelected() {
    constexpr std::uint32_t mostCallers = 25;
    if (!isVisible() || playhead_.isEmpty()) return;
    const Timeline& timeline = playhead_.timeline();
    const std::uint32_t call = playhead_.selected();
    const std::uint32_t depth = timeline[call].depth;
    const QModelIndex root =
        depth > mostCallers ? model_->indexOf(timeline.callsFrom(depth - mostCallers, timeline.beginOf(call)).front())
                            : QModelIndex();
    if (root != calls_->rootIndex()) {
        calls_->collapseAll();
        calls_->setRootIndex(root);
    }
    for (QModelIndex shown = model_->indexOf(call); shown != root; shown = shown.parent()) calls_->expand(shown);
    // Scrolling by itself would open every caller, right up to the first.
    calls_->setAutoScroll(false);
    calls_->setCurrentIndex(model_->indexOf(call));
    calls_->setAutoScroll(true);
    const QRect place = calls_->visualRect(calls_->currentIndex());
    if (place.height() > 0 && !calls_->viewport()->rect().contains(QPoint(0, place.center().y()))) {
        calls_->verticalScrollBar()->setValue(calls_->verticalScrollBar()->value() +
                                              (place.top() - calls_->height() / 2) / place.height());
    }
}

void OutlineView::findNext() {
    for (const QString& text : {search_->text(), search_->text().toUpper()}) {
        const std::uint32_t found = playhead_.timeline().find(text.toStdString(), playhead_.selected());
        if (found != Recording::noCall) return playhead_.select(found);
    }
    QToolTip::showText(search_->mapToGlobal(QPoint()), tr("No call has that text."), search_);
}

}  // namespace reprise
