#pragma once

#include <QTextBrowser>

#include "ide/desktop/common/workbench.h"

namespace reprise {

/// First steps, each of which a click runs in the executive.
class WelcomePage : public QTextBrowser {
    Q_OBJECT

public:
    explicit WelcomePage(Workbench& workbench);
};

}  // namespace reprise
