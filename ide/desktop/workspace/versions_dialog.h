#pragma once

#include <QDialog>

#include "ide/desktop/common/workbench.h"

namespace reprise {

/// The versions of a definition, each beside the latest with the differing expressions marked.
class VersionsDialog : public QDialog {
    Q_OBJECT

public:
    VersionsDialog(Workbench& workbench, const Item& item, QWidget* parent);
};

}  // namespace reprise
