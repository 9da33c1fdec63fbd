#pragma once

#include <QLabel>

#include "ide/session/drafts/draft_navigation.h"

namespace reprise {

/// The path to the current expression. A click on a step selects it.
class Breadcrumb : public QLabel {
    Q_OBJECT

public:
    Breadcrumb();

    void showPath(const std::vector<Crumb>& crumbs);

Q_SIGNALS:
    void chosen(reprise::TextSpan span);

private:
    std::vector<Crumb> crumbs_;
};

}  // namespace reprise
