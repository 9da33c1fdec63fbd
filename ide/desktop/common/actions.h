#pragma once

#include <QAction>
#include <QKeySequence>
#include <functional>

class QMenu;

namespace reprise {

/// Everything that the menus can do. The palette, the keys dialog and the tours all work from this list.
class Actions {
public:
    struct Entry {
        QAction* action;
        QString menu;
        QList<QKeySequence> usualKeys;
    };

    /// The title is also the action's name, in the settings too. `keys` has "; " between alternatives.
    QAction& add(QMenu& menu, const QString& title, const QString& keys, const std::function<void()>& run);

    const std::vector<Entry>& all() const { return entries_; }
    QAction& named(const QString& title) const;

    /// The text with each {title} replaced by that action's key, or by its place in the menus if it has none.
    QString withKeys(QString text) const;

    /// For this run and later ones. Returns the title of the action that the key was taken from, if any.
    QString rebind(QAction& action, const QKeySequence& key);
    void resetKeys();

private:
    std::vector<Entry> entries_;
};

}  // namespace reprise
