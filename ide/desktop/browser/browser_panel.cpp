#include "ide/desktop/browser/browser_panel.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QMenu>
#include <QMouseEvent>
#include <QPushButton>
#include <QTreeWidget>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/common/widgets.h"

namespace reprise {
namespace {

/// Reports that one row was dragged onto another, and moves nothing itself.
class DraggingTree : public QTreeWidget {
public:
    explicit DraggingTree(std::function<void(const QTreeWidgetItem*, const QTreeWidgetItem*)> dropped)
        : dropped_(std::move(dropped)) {}

protected:
    void mousePressEvent(QMouseEvent* event) override {
        start_ = event->pos();
        QTreeWidget::mousePressEvent(event);
    }

    void mouseMoveEvent(QMouseEvent* event) override {
        if (!isDrag(event)) return QTreeWidget::mouseMoveEvent(event);
        viewport()->setCursor(Qt::DragMoveCursor);
    }

    void mouseReleaseEvent(QMouseEvent* event) override {
        viewport()->unsetCursor();
        if (itemAt(start_) != itemAt(event->pos()) && event->button() == Qt::LeftButton)
            dropped_(itemAt(start_), itemAt(event->pos()));
        QTreeWidget::mouseReleaseEvent(event);
    }

private:
    bool isDrag(const QMouseEvent* event) const {
        return event->buttons() == Qt::LeftButton && itemAt(start_) != itemAt(event->pos());
    }

    std::function<void(const QTreeWidgetItem*, const QTreeWidgetItem*)> dropped_;
    QPoint start_;
};

bool isInMemory(const ItemGroup& group) { return group.isUnfiled || !group.file.empty(); }

QTreeWidgetItem* rowFor(const Item& item, bool isChanged) {
    const QString kind = item.kind == Item::Kind::Function ? "" : "  " + nounFor(item.kind);
    auto* row = new QTreeWidgetItem({qt(item.name) + kind + (isChanged ? " •" : "")});
    if (isChanged || item.kind != Item::Kind::Function)
        row->setForeground(0, isChanged ? theme::colours().warning : theme::colours().faint);
    return row;
}

}  // namespace

BrowserPanel::BrowserPanel(Workbench& workbench)
    : workbench_(workbench),
      filter_(widgets::field(tr("Filter the definitions"), tr("Filter"))),
      tree_(
          new DraggingTree([this](const QTreeWidgetItem* row, const QTreeWidgetItem* onto) { moveToFile(row, onto); })),
      hint_(widgets::addHint(
          *tree_->viewport(), tr("What you define or load is listed here, by file."),
          {widgets::link(tr("New function"), [&workbench] { workbench.actions.named("New Function").trigger(); }),
           widgets::link(tr("Load a file…"), [&workbench] { workbench.actions.named("Load").trigger(); })})) {
    tree_->setAccessibleName(tr("Definitions"));
    filter_->setClearButtonEnabled(true);
    tree_->setHeaderHidden(true);
    tree_->setUniformRowHeights(true);
    tree_->setIndentation(14);
    tree_->setFrameShape(QFrame::NoFrame);
    tree_->setContextMenuPolicy(Qt::CustomContextMenu);
    setLayout(widgets::column({widgets::row({filter_}, filter_), tree_}, tree_));
    setFocusProxy(filter_);
    const auto open = [this](const QTreeWidgetItem* row) {
        if (const auto item = itemOf(row)) return Q_EMIT workbench_.itemWanted(*item, {});
        const std::string& path = groups_.at(static_cast<std::size_t>(tree_->indexFromItem(row).row())).detail;
        if (!path.empty()) Q_EMIT workbench_.fileWanted(qt(path), 0, 0);
    };
    connect(tree_, &QTreeWidget::itemClicked, this, open);
    connect(tree_, &QTreeWidget::itemActivated, this, open);
    connect(tree_, &QWidget::customContextMenuRequested, this, &BrowserPanel::showMenu);
    connect(filter_, &QLineEdit::textChanged, this, &BrowserPanel::applyFilter);
    connect(filter_, &QLineEdit::returnPressed, this, &BrowserPanel::openFirstMatch);
    connect(&workbench, &Workbench::definitionsChanged, this, [this] { showGroups(workbench_.definitions()); });
    theme::follow(*this, [this] {
        showGroups({});
        showGroups(workbench_.definitions());
    });
}

/// Groups that have not changed keep their rows, and so their place on the screen.
void BrowserPanel::showGroups(const std::vector<ItemGroup>& groups) {
    constexpr std::size_t mostExpanded = 12;
    const auto keyOf = [](const ItemGroup& group) { return std::pair(group.title, group.detail); };
    for (std::size_t index = groups_.size(); index-- > 0;) {
        if (std::ranges::find(groups, keyOf(groups_[index]), keyOf) != groups.end()) continue;
        delete tree_->takeTopLevelItem(static_cast<int>(index));
        groups_.erase(groups_.begin() + static_cast<std::ptrdiff_t>(index));
    }
    for (std::size_t index = 0; index < groups.size(); ++index) {
        const ItemGroup& group = groups[index];
        if (index == groups_.size() || keyOf(groups_[index]) != keyOf(group)) {
            auto* heading = new QTreeWidgetItem;
            if (isInMemory(group)) heading->setFont(0, theme::bold());
            if (!group.detail.empty()) heading->setToolTip(0, widgets::toolTip(qt(group.detail)));
            tree_->insertTopLevelItem(static_cast<int>(index), heading);
            heading->setExpanded(groups.size() <= mostExpanded);
            groups_.insert(groups_.begin() + static_cast<std::ptrdiff_t>(index), ItemGroup());
        }
        tree_->topLevelItem(static_cast<int>(index))->setText(0, qt(group.title) + (group.hasChanges ? " •" : ""));
        if (groups_[index].items == group.items && groups_[index].changed == group.changed) continue;
        QList<QTreeWidgetItem*> rows;
        for (const Item& item : group.items) rows.append(rowFor(item, group.changed.contains(item)));
        qDeleteAll(tree_->topLevelItem(static_cast<int>(index))->takeChildren());
        tree_->topLevelItem(static_cast<int>(index))->addChildren(rows);
    }
    while (tree_->topLevelItemCount() > std::ssize(groups))
        delete tree_->takeTopLevelItem(static_cast<int>(groups.size()));
    groups_ = groups;
    hint_->setVisible(groups.empty());
    if (!filter_->text().isEmpty()) applyFilter();
}

void BrowserPanel::applyFilter() {
    const QString wanted = filter_->text().trimmed();
    for (int group = 0; group < tree_->topLevelItemCount(); ++group) {
        QTreeWidgetItem* heading = tree_->topLevelItem(group);
        bool hasMatch = false;
        for (int index = 0; index < heading->childCount(); ++index) {
            const bool matches = heading->child(index)->text(0).contains(wanted, Qt::CaseInsensitive);
            if (heading->child(index)->isHidden() == matches) heading->child(index)->setHidden(!matches);
            hasMatch = hasMatch || matches;
        }
        heading->setHidden(!hasMatch && !wanted.isEmpty());
        if (hasMatch && !wanted.isEmpty()) heading->setExpanded(true);
    }
}

void BrowserPanel::openFirstMatch() {
    for (const Qt::MatchFlag how : {Qt::MatchFixedString, Qt::MatchContains}) {
        for (const QTreeWidgetItem* row : tree_->findItems(filter_->text().trimmed(), how | Qt::MatchRecursive)) {
            if (const auto item = itemOf(row)) return Q_EMIT workbench_.itemWanted(*item, {});
        }
    }
}

std::optional<Item> BrowserPanel::itemOf(const QTreeWidgetItem* row) const {
    if (row == nullptr || row->parent() == nullptr) return std::nullopt;
    const QModelIndex index = tree_->indexFromItem(row);
    return groups_.at(static_cast<std::size_t>(index.parent().row())).items.at(static_cast<std::size_t>(index.row()));
}

void BrowserPanel::moveToFile(const QTreeWidgetItem* row, const QTreeWidgetItem* onto) {
    const auto item = itemOf(row);
    if (!item || onto == nullptr || onto == row->parent() || onto->parent() == row->parent()) return;
    const auto groupOf = [this](const QTreeWidgetItem* inside) -> const ItemGroup& {
        return groups_.at(static_cast<std::size_t>(
            tree_->indexFromItem(inside->parent() != nullptr ? inside->parent() : inside).row()));
    };
    if (isInMemory(groupOf(row)) && isInMemory(groupOf(onto))) putIn(*item, groupOf(onto).file);
}

void BrowserPanel::putIn(const Item& item, const std::string& file) {
    if (file.empty()) return workbench_.lisp.perform(request::RemoveFromFiles{item});
    workbench_.lisp.perform(request::MoveToFile{item, file});
}

void BrowserPanel::showMenu(QPoint point) {
    const auto item = itemOf(tree_->itemAt(point));
    if (!item) return;
    QMenu& menu = workbench_.popUpMenuFor(qt(item->name), *tree_->viewport(), point);
    menu.addSeparator();
    menu.addAction(tr("Edit Properties"), this, [this, name = item->name] {
        Q_EMIT workbench_.itemWanted({Item::Kind::Properties, name}, {});
    });
    menu.addAction(tr("Versions…"), this, [this, item] { Q_EMIT workbench_.versionsWanted(*item); });
    QMenu* files = menu.addMenu(tr("Move to"));
    for (const ItemGroup& group : groups_) {
        if (!group.file.empty())
            files->addAction(qt(group.title).replace('&', "&&"), this,
                             [this, item, file = group.file] { putIn(*item, file); });
    }
    files->addAction(tr("No File"), this, [this, item] { putIn(*item, ""); });
}

}  // namespace reprise
