#include "ide/desktop/editor/editor_area.h"

#include <QJsonObject>
#include <QMessageBox>
#include <QPushButton>
#include <QTabBar>

#include "ide/desktop/editor/editor_tab.h"
#include "ide/desktop/editor/structure_text.h"

namespace reprise {
namespace {

/// The numbers that workspaces hold for the kinds of their tabs.
constexpr std::pair<Item::Kind, int> savedKinds[] = {{Item::Kind::Function, 0},
                                                     {Item::Kind::Variable, 1},
                                                     {Item::Kind::Properties, 2},
                                                     {Item::Kind::Record, 3},
                                                     {Item::Kind::Macro, 4}};

int savedNumberOf(Item::Kind wanted) {
    for (const auto& [kind, number] : savedKinds) {
        if (kind == wanted) return number;
    }
    return 0;
}

Item::Kind kindSavedAs(int wanted) {
    for (const auto& [kind, number] : savedKinds) {
        if (number == wanted) return kind;
    }
    return Item::Kind::Function;
}

}  // namespace

EditorArea::EditorArea(Workbench& workbench) : workbench_(workbench) {
    setDocumentMode(true);
    setTabsClosable(true);
    setMovable(true);
    setAccessibleName(tr("Editors"));
    tabBar()->setAccessibleName(tr("Tabs"));
    tabBar()->setExpanding(false);
    connect(this, &QTabWidget::tabCloseRequested, this, &EditorArea::closeTab);
    connect(&workbench, &Workbench::itemWanted, this, &EditorArea::open);
    connect(&workbench, &Workbench::placeShown, this, [this](const Item& item, Path place) {
        place.insert(place.begin(), 0);
        showItem(item, place, Arrival::Looking);
    });
    connect(&workbench.lisp, &LispLink::editorWanted, this, &EditorArea::open);
}

std::vector<EditorTab*> EditorArea::editors() const {
    std::vector<EditorTab*> found;
    for (int index = 0; index < count(); ++index) {
        if (auto* tab = qobject_cast<EditorTab*>(widget(index))) found.push_back(tab);
    }
    return found;
}

EditorTab* EditorArea::currentEditor() const { return qobject_cast<EditorTab*>(currentWidget()); }

QJsonArray EditorArea::savedTabs() const {
    QJsonArray tabs;
    for (EditorTab* tab : editors()) {
        QJsonObject saved{{"name", qt(tab->item().name)},
                          {"kind", savedNumberOf(tab->item().kind)},
                          {"isInFront", tab == currentEditor()}};
        if (tab->hasDraft()) saved["draft"] = tab->text().text();
        tabs.append(saved);
    }
    return tabs;
}

void EditorArea::restoreTabs(const QJsonArray& tabs) {
    std::optional<Item> inFront;
    for (const QJsonValue& saved : tabs) {
        const Item item{kindSavedAs(saved["kind"].toInt()), saved["name"].toString().toStdString()};
        showItem(item, {}, Arrival::Looking, [draft = saved["draft"]](EditorTab& tab) {
            if (draft.isString()) tab.text().become(draft.toString().toStdString());
        });
        if (saved["isInFront"].toBool()) inFront = item;
    }
    if (inFront) showItem(*inFront, {}, Arrival::Looking);
}

void EditorArea::open(const Item& item, const Path& selection) {
    if (EditorTab* from = currentEditor()) earlierPlaces_.emplace_back(from->item(), from->text().currentPath());
    Path place = selection;
    if (!place.empty()) place.insert(place.begin(), 0);
    showItem(item, place, Arrival::Selecting);
}

void EditorArea::goBack() {
    if (earlierPlaces_.empty()) return;
    const auto [item, place] = earlierPlaces_.back();
    earlierPlaces_.pop_back();
    showItem(item, place, Arrival::Returning);
}

void EditorArea::showItem(const Item& item, const Path& place, Arrival arrival,
                          const std::function<void(EditorTab&)>& then) {
    const auto show = [this, item, place, arrival, then](const Source& source) {
        const std::vector<EditorTab*> open = editors();
        const auto found = std::ranges::find(open, item, &EditorTab::item);
        EditorTab* tab = found == open.end() ? new EditorTab(workbench_, item, source) : *found;
        const auto title = [tab] { return tab->title().replace('&', "&&"); };
        if (found == open.end()) {
            connect(tab, &EditorTab::titleChanged, this, [this, tab, title] {
                if (tabText(indexOf(tab)) != title()) setTabText(indexOf(tab), title());
            });
        }
        QWidget* focused = arrival == Arrival::Looking ? window()->focusWidget() : nullptr;
        showPage(tab, title());
        (focused != nullptr && focused->isVisible() ? focused : tab)->setFocus();
        if (then) then(*tab);
        const TextSpan span = tab->text().spanAt(place);
        if (!place.empty()) tab->text().select(arrival != Arrival::Returning ? span : TextSpan{span.begin, span.begin});
    };
    workbench_.lisp.look(
        this, [item](const Session& session) { return session.sourceOf(item); }, show);
}

void EditorArea::showPage(QWidget* page, const QString& title) {
    indexOf(page) < 0 ? void(addTab(page, title)) : setTabText(indexOf(page), title);
    setCurrentWidget(page);
}

void EditorArea::closeTab(int index) {
    auto* tab = qobject_cast<EditorTab*>(widget(index));
    if (tab == nullptr) return removeTab(index);
    if (!tab->hasDraft()) return discard(tab);
    auto* question = new QMessageBox(QMessageBox::Question, tr("Close the Editor"),
                                     tr("The draft of %1 has not been accepted.").arg(qt(tab->item().name)),
                                     QMessageBox::Cancel, this);
    question->setTextFormat(Qt::PlainText);
    question->setAttribute(Qt::WA_DeleteOnClose);
    connect(question->addButton(tr("Accept"), QMessageBox::AcceptRole), &QPushButton::clicked, tab,
            [this, tab] { tab->accept([this, tab] { discard(tab); }); });
    connect(question->addButton(tr("Discard"), QMessageBox::DestructiveRole), &QPushButton::clicked, tab,
            [this, tab] { discard(tab); });
    question->open();
}

void EditorArea::discard(EditorTab* tab) {
    removeTab(indexOf(tab));
    tab->deleteLater();
}

void EditorArea::tabRemoved(int /*index*/) {
    if (count() == 0) Q_EMIT emptied();
}

}  // namespace reprise
