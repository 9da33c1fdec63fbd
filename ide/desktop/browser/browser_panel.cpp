#include "ide/desktop/browser/browser_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QTreeWidget>

#include "ide/desktop/common/theme.h"

namespace reprise {

BrowserPanel::BrowserPanel(Workbench& workbench)
    : workbench_(workbench),
      filter_(new QLineEdit),
      tree_(new QTreeWidget),
      hint_(theme::addHint(
          *tree_,
          tr("What you define or load is listed here.\n\nCtrl+N starts a function, and Ctrl+O loads a file."))) {
    filter_->setPlaceholderText(tr("Filter (Ctrl+P)"));
    filter_->setClearButtonEnabled(true);
    tree_->setHeaderHidden(true);
    tree_->setUniformRowHeights(true);
    tree_->setIndentation(14);
    tree_->setFrameShape(QFrame::NoFrame);
    tree_->setContextMenuPolicy(Qt::CustomContextMenu);
    setLayout(theme::column({theme::row({filter_}, filter_), tree_}, tree_));
    setFocusProxy(filter_);
    const auto open = [this](const QTreeWidgetItem* row) {
        if (const auto item = itemOf(row)) Q_EMIT workbench_.itemWanted(*item, {});
    };
    connect(tree_, &QTreeWidget::itemClicked, this, open);
    connect(tree_, &QTreeWidget::itemActivated, this, open);
    connect(tree_, &QWidget::customContextMenuRequested, this, &BrowserPanel::showMenu);
    connect(filter_, &QLineEdit::textChanged, this, &BrowserPanel::applyFilter);
    connect(filter_, &QLineEdit::returnPressed, this, &BrowserPanel::openFirstMatch);
    connect(&workbench.lisp, &LispLink::eventEnded, this, [this] {
        workbench_.lisp.look(
            this, [](const Session& session) { return session.items(); },
            [this](const std::vector<ItemGroup>& groups) { showGroups(groups); });
    });
}

/// Groups that have not changed keep their rows, and so their place on the screen.
void BrowserPanel::showGroups(const std::vector<ItemGroup>& groups) {
    constexpr std::size_t mostExpanded = 12;
    if (groups == groups_) return;
    const auto keyOf = [](const ItemGroup& group) { return std::pair(group.title, group.detail); };
    for (std::size_t index = groups_.size(); index-- > 0;) {
        if (std::ranges::find(groups, keyOf(groups_[index]), keyOf) != groups.end()) continue;
        delete tree_->takeTopLevelItem(static_cast<int>(index));
        groups_.erase(groups_.begin() + static_cast<std::ptrdiff_t>(index));
    }
    for (std::size_t index = 0; index < groups.size(); ++index) {
        const ItemGroup& group = groups[index];
        if (index == groups_.size() || keyOf(groups_[index]) != keyOf(group)) {
            auto* heading = new QTreeWidgetItem({qt(group.title)});
            heading->setFont(0, theme::bold(font()));
            if (!group.detail.empty()) heading->setToolTip(0, theme::toolTip(qt(group.detail)));
            tree_->insertTopLevelItem(static_cast<int>(index), heading);
            heading->setExpanded(groups.size() <= mostExpanded);
            groups_.insert(groups_.begin() + static_cast<std::ptrdiff_t>(index), {group.title, group.detail, {}});
        }
        if (groups_[index].items == group.items) continue;
        QList<QTreeWidgetItem*> rows;
        for (const Item& item : group.items) rows.append(new QTreeWidgetItem({qt(item.name)}));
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

void BrowserPanel::showMenu(QPoint point) {
    const auto item = itemOf(tree_->itemAt(point));
    if (!item) return;
    workbench_.popUpMenuFor(qt(item->name), *tree_->viewport(), point)
        .addAction(tr("Edit Properties"), this, [this, name = item->name] {
            Q_EMIT workbench_.itemWanted({Item::Kind::Properties, name}, {});
        });
}

}  // namespace reprise
