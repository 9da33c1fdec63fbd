#pragma once

#include <QWidget>

#include "ide/desktop/common/workbench.h"

namespace reprise {

class StructureText;

/// Two versions of a definition side by side, with the differing expressions marked.
class ComparisonView : public QWidget {
public:
    ComparisonView(Workbench& workbench, const QString& beforeTitle, const QString& afterTitle,
                   const QString& readOnlyReason);

    void compare(const Comparison& comparison);

private:
    StructureText* before_;
    StructureText* after_;
};

}  // namespace reprise
