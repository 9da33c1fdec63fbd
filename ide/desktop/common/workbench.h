#pragma once

#include <QPoint>

#include "ide/desktop/common/lisp_link.h"

class QMenu;
class QWidget;

namespace reprise {

/// What the panels share: the link to Lisp, and their wishes, which the main window passes to the right panel.
class Workbench : public QObject {
    Q_OBJECT

public:
    /// Opens whatever is defined under the name.
    void goToDefinition(const QString& name);

    /// Adds Go to Definition, Who Calls and the rest.
    void addActionsFor(const QString& name, QMenu& menu);

    /// A menu of just those, to which more can be added.
    QMenu& popUpMenuFor(const QString& name, QWidget& owner, QPoint point);

    LispLink lisp;

Q_SIGNALS:
    /// The path is within the definition.
    void itemWanted(const reprise::Item& item, const reprise::Path& selection);

    /// The same, leaving the focus where it is.
    void placeShown(const reprise::Item& item, const reprise::Path& selection);
    void queryWanted(const QString& query);
    void graphWanted(const QString& function);
    void versionsWanted(const reprise::Item& item);
    void renameWanted(const QString& name);
    void remarked(const QString& remark);
};

}  // namespace reprise
