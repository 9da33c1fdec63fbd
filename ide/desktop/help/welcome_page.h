#pragma once

#include <QScrollArea>

#include "ide/desktop/common/workbench.h"

namespace reprise {

/// What a new user sees first: the tours, and the ways to start.
class WelcomePage : public QScrollArea {
    Q_OBJECT

public:
    explicit WelcomePage(Workbench& workbench);
};

}  // namespace reprise
