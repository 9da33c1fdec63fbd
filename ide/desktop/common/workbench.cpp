#include "ide/desktop/common/workbench.h"

#include <QMenu>

namespace reprise {

void Workbench::goToDefinition(const QString& name) {
    const auto find = [text = name.toStdString()](const Session& session) {
        return std::pair(session.itemNamed(text), session.usageOf(text));
    };
    lisp.look(this, find, [this, name](const auto& found) {
        if (found.first) return Q_EMIT itemWanted(*found.first, {});
        Q_EMIT remarked(found.second.empty()
                            ? tr("Nothing is defined as %1.").arg(name)
                            : tr("%1 is built in: %2").arg(name, qt(found.second).replace('\n', "  ")));
    });
}

void Workbench::addActionsFor(const QString& name, QMenu& menu) {
    const QString shown = QString(name).left(40).replace('&', "&&");
    menu.addAction(tr("Go to %1").arg(shown), this, [this, name] { goToDefinition(name); });
    for (const auto& [title, query] :
         {std::pair(tr("Who Calls %1"), "WHO CALLS '%1"), std::pair(tr("Who Uses %1"), "WHO USES '%1"),
          std::pair(tr("Who Sets %1"), "WHO SETS '%1")}) {
        menu.addAction(title.arg(shown), this, [this, text = QString(query).arg(name)] { Q_EMIT queryWanted(text); });
    }
    menu.addAction(tr("Call Graph"), this, [this, name] { Q_EMIT graphWanted(name); });
    menu.addAction(tr("Rename…"), this, [this, name] { Q_EMIT renameWanted(name); });
}

QMenu& Workbench::popUpMenuFor(const QString& name, QWidget& owner, QPoint point) {
    auto* menu = new QMenu(&owner);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    addActionsFor(name, *menu);
    menu->popup(owner.mapToGlobal(point));
    return *menu;
}

}  // namespace reprise
