#pragma once

#include "ide/desktop/common/workbench.h"

namespace reprise {

class EditorTab;

/// Shows the breakpoints of a function beside its lines. A click there sets or clears one.
class BreakpointMargin : public QObject {
    Q_OBJECT

public:
    BreakpointMargin(Workbench& workbench, EditorTab& tab);

    /// At the first form that starts on the line of the position.
    void toggleAt(std::size_t position);
    void refresh();

private:
    std::size_t beginOf(Path path) const;
    int lineOf(std::size_t position) const;

    Workbench& workbench_;
    EditorTab& tab_;
    std::vector<Path> paths_;
};

}  // namespace reprise
