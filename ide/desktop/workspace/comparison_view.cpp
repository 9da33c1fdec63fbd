#include "ide/desktop/workspace/comparison_view.h"

#include <QBoxLayout>
#include <QLabel>

#include "ide/desktop/common/widgets.h"
#include "ide/desktop/editor/structure_text.h"

namespace reprise {

ComparisonView::ComparisonView(Workbench& workbench, const QString& beforeTitle, const QString& afterTitle,
                               const QString& readOnlyReason)
    : before_(new StructureText(workbench)), after_(new StructureText(workbench)) {
    auto* sides = new QHBoxLayout(this);
    sides->setContentsMargins(2, 2, 2, 2);
    for (const auto& [title, text] : {std::pair(beforeTitle, before_), {afterTitle, after_}}) {
        text->readOnlyReason = readOnlyReason;
        text->setAccessibleName(title);
        sides->addLayout(widgets::column({widgets::label(title), text}, text, 2));
    }
}

void ComparisonView::compare(const Comparison& comparison) {
    for (const auto& [text, side] : {std::pair(before_, &comparison.before), {after_, &comparison.after}}) {
        text->reset(side->text);
        text->showDifferences(side->differing);
    }
}

}  // namespace reprise
