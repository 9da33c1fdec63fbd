#include "ide/desktop/editor/tab_groups.h"

#include <QApplication>
#include <QMouseEvent>
#include <QRubberBand>
#include <QTabBar>
#include <QTabWidget>
#include <QTimer>

namespace reprise {

TabGroups::TabGroups() : groups_{new QTabWidget, new QTabWidget} {
    setChildrenCollapsible(false);
    for (const int side : {0, 1}) {
        QTabWidget& tabs = group(side);
        tabs.setDocumentMode(true);
        tabs.setTabsClosable(true);
        tabs.setMovable(true);
        tabs.setAccessibleName(side == 0 ? tr("Editors") : tr("Editors at the other side"));
        tabs.setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
        tabs.setMinimumSize(200, 120);
        tabs.tabBar()->setAccessibleName(tr("Tabs"));
        tabs.tabBar()->setExpanding(false);
        tabs.tabBar()->installEventFilter(this);
        addWidget(&tabs);
        connect(&tabs, &QTabWidget::currentChanged, this, &TabGroups::currentChanged);
        connect(&tabs, &QTabWidget::tabBarClicked, this, [this, side] { activate(side); });
        connect(&tabs, &QTabWidget::tabCloseRequested, this,
                [this, &tabs](int index) { Q_EMIT closeWanted(tabs.widget(index)); });
    }
    group(1).hide();
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget* /*old*/, QWidget* now) {
        for (const int side : {0, 1}) {
            if (now != nullptr && group(side).isAncestorOf(now) && group(side).count() > 0) activate(side);
        }
    });
}

/// The focus moves and tabs close while QWidget destroys the children.
TabGroups::~TabGroups() {
    qApp->disconnect(this);
    for (QTabWidget* tabs : groups_) {
        tabs->disconnect(this);
        tabs->tabBar()->removeEventFilter(this);
    }
}

void TabGroups::activate(int side) {
    if (std::exchange(active_, side) != side) Q_EMIT currentChanged();
}

int TabGroups::sideOf(const QWidget* page) const {
    return group(0).indexOf(page) >= 0 ? 0 : group(1).indexOf(page) >= 0 ? 1 : -1;
}

bool TabGroups::isSplit() const { return group(1).count() > 0; }
QWidget* TabGroups::currentPage() const { return group(active_).currentWidget(); }
bool TabGroups::isInFront(const QWidget* page) const {
    return group(0).currentWidget() == page || group(1).currentWidget() == page;
}

std::vector<QWidget*> TabGroups::pages() const {
    std::vector<QWidget*> all;
    for (const QTabWidget* tabs : groups_) {
        for (int index = 0; index < tabs->count(); ++index) all.push_back(tabs->widget(index));
    }
    return all;
}

QString TabGroups::titleOf(const QWidget* page) const {
    const QTabWidget& tabs = group(std::max(sideOf(page), 0));
    return tabs.tabText(tabs.indexOf(page)).replace("&&", "&");
}

void TabGroups::setTitle(QWidget* page, const QString& title) {
    QTabWidget& tabs = group(std::max(sideOf(page), 0));
    if (titleOf(page) != title) tabs.setTabText(tabs.indexOf(page), QString(title).replace('&', "&&"));
}

void TabGroups::showPage(QWidget* page, const QString& title) {
    if (sideOf(page) < 0) group(active_).addTab(page, {});
    setTitle(page, title);
    group(sideOf(page)).setCurrentWidget(page);
    activate(sideOf(page));
}

void TabGroups::showBeside(QWidget* page, const QString& title) {
    constexpr int roomForTwo = 960;
    QWidget* origin = currentPage();
    const int side = active_;
    const bool isApart = sideOf(page) >= 0 && sideOf(page) != side;
    if (!isApart && !isSplit() && width() < roomForTwo) return showPage(page, title);
    if (!isSplit()) setOrientation(Qt::Horizontal);
    if (!isApart) moveTo(page, 1 - side);
    showPage(page, title);
    showPage(origin, titleOf(origin));
}

void TabGroups::moveTo(QWidget* page, int side) {
    const QString title = titleOf(page);
    const bool wasSplit = isSplit();
    if (sideOf(page) >= 0) group(sideOf(page)).removeTab(group(sideOf(page)).indexOf(page));
    group(side).addTab(page, {});
    group(side).show();
    showPage(page, title);
    if (!wasSplit) setSizes({10'000, 10'000});
    closeEmptyGroup();
}

void TabGroups::closeEmptyGroup() {
    if (group(0).count() == 0 && isSplit()) return join();
    if (isSplit()) return;
    group(1).hide();
    activate(0);
}

void TabGroups::removePage(QWidget* page) {
    if (sideOf(page) < 0) return;
    const bool hadFocus = page->isAncestorOf(QApplication::focusWidget());
    const int side = sideOf(page);
    const int active = active_;
    group(side).removeTab(group(side).indexOf(page));
    activate(active);
    closeEmptyGroup();
    if (pages().empty()) Q_EMIT emptied();
    if (hadFocus && currentPage() != nullptr) currentPage()->setFocus();
}

void TabGroups::turnTab(int step) {
    QTabWidget& tabs = group(active_);
    tabs.setCurrentIndex((tabs.currentIndex() + tabs.count() + step) % tabs.count());
    tabs.currentWidget()->setFocus();
}

bool TabGroups::split(Qt::Orientation how) {
    if (pages().size() < 2) return false;
    QWidget* page = currentPage();
    const bool onlyTurns = isSplit() && (orientation() != how || group(active_).count() == 1);
    setOrientation(how);
    onlyTurns ? setSizes({10'000, 10'000}) : moveTo(page, 1 - active_);
    page->setFocus();
    return true;
}

void TabGroups::join() {
    QWidget* page = currentPage() != nullptr ? currentPage() : group(1).currentWidget();
    while (isSplit()) {
        const QString title = group(1).tabText(0);
        QWidget* moved = group(1).widget(0);
        group(1).removeTab(0);
        group(0).addTab(moved, title);
    }
    closeEmptyGroup();
    group(0).setCurrentWidget(page);
    page->setFocus();
}

void TabGroups::goToOtherSide() {
    if (!isSplit()) return;
    activate(1 - active_);
    currentPage()->setFocus();
}

std::optional<TabGroups::Drop> TabGroups::dropAt(QPoint point) const {
    if (!dragged_ || sideOf(dragged_) < 0 || pages().size() < 2) return std::nullopt;
    const QRect other = group(1 - sideOf(dragged_)).geometry();
    if (isSplit()) return other.contains(point) ? std::optional(Drop{orientation(), other}) : std::nullopt;
    if (!rect().contains(point) || point.y() < 2 * group(0).tabBar()->height()) return std::nullopt;
    const bool isNearerRight = point.x() * height() > point.y() * width();
    const QRect half = isNearerRight ? rect().adjusted(width() / 2, 0, 0, 0) : rect().adjusted(0, height() / 2, 0, 0);
    return half.contains(point) ? std::optional(Drop{isNearerRight ? Qt::Horizontal : Qt::Vertical, half})
                                : std::nullopt;
}

bool TabGroups::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    const auto* bar = qobject_cast<QTabBar*>(watched);
    if (bar == nullptr ||
        (type != QEvent::MouseButtonPress && type != QEvent::MouseMove && type != QEvent::MouseButtonRelease))
        return QSplitter::eventFilter(watched, event);
    const QPoint point = static_cast<QMouseEvent*>(event)->pos();
    if (type == QEvent::MouseButtonPress) dragged_ = group(bar == group(0).tabBar() ? 0 : 1).widget(bar->tabAt(point));
    const std::optional<Drop> drop = dropAt(bar->mapTo(this, point));
    if (!dropArea_) dropArea_ = new QRubberBand(QRubberBand::Rectangle, window());
    if (drop) dropArea_->setGeometry({mapTo(window(), drop->area.topLeft()), drop->area.size()});
    dropArea_->setVisible(drop && type == QEvent::MouseMove);
    if (type != QEvent::MouseButtonRelease) return false;
    // The bar has to finish its own dragging first.
    if (QWidget* page = std::exchange(dragged_, nullptr); drop) {
        QTimer::singleShot(0, page, [this, page, how = drop->how] {
            setOrientation(how);
            moveTo(page, 1 - sideOf(page));
            page->setFocus();
        });
    }
    return false;
}

}  // namespace reprise
