#pragma once

#include "ide/desktop/common/workbench.h"

namespace reprise {

class EditorTab;

/// Shows the breakpoints of a tab's functions beside their lines. A click there sets or clears one.
class BreakpointMargin : public QObject {
    Q_OBJECT

public:
    BreakpointMargin(Workbench& workbench, EditorTab& tab);

    /// At the first form that starts on the line of the position.
    void toggleAt(std::size_t position);
    void refresh();

private:
    struct Function {
        std::string name;
        TextSpan span;
        std::vector<Path> breakpoints{};
        Source source{};
    };

    void toggleIn(const Function& function, std::size_t position);
    bool isAsInstalled(const Function& function) const;

    Workbench& workbench_;
    EditorTab& tab_;
};

}  // namespace reprise
