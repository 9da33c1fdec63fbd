#pragma once

#include <QJsonArray>
#include <QTabWidget>

#include "ide/desktop/common/workbench.h"

namespace reprise {

class EditorTab;

/// The tabs: an editor for each open item, and pages such as the trace, which closing only puts away.
class EditorArea : public QTabWidget {
    Q_OBJECT

public:
    explicit EditorArea(Workbench& workbench);

    /// `selection` is within the definition; empty to leave the caret where it is.
    void open(const Item& item, const Path& selection);
    void goBack();
    void showPage(QWidget* page, const QString& title);

    EditorTab* currentEditor() const;

    /// The open editors with their drafts, for `restoreTabs`.
    QJsonArray savedTabs() const;
    void restoreTabs(const QJsonArray& tabs);

    /// Asks first if there is a draft.
    void closeTab(int index);

Q_SIGNALS:
    void emptied();

protected:
    void tabRemoved(int index) override;

private:
    enum class Arrival : std::uint8_t { Selecting, Returning, Looking };

    void showItem(const Item& item, const Path& place, Arrival arrival,
                  const std::function<void(EditorTab&)>& then = {});
    void discard(EditorTab* tab);
    std::vector<EditorTab*> editors() const;

    Workbench& workbench_;
    std::vector<std::pair<Item, Path>> earlierPlaces_;
};

}  // namespace reprise
