#include "ide/desktop/editor/breadcrumb.h"

#include "ide/desktop/common/lisp_link.h"
#include "ide/desktop/common/theme.h"

namespace reprise {

Breadcrumb::Breadcrumb() {
    setTextFormat(Qt::RichText);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    setContextMenuPolicy(Qt::NoContextMenu);
    setFocusPolicy(Qt::NoFocus);
    theme::follow(*this, [this] {
        if (!crumbs_.empty()) showPath(std::vector(crumbs_));
    });
    connect(this, &QLabel::linkActivated, this,
            [this](const QString& link) { Q_EMIT chosen(crumbs_.at(link.toULong()).span); });
}

void Breadcrumb::showPath(const std::vector<Crumb>& crumbs) {
    crumbs_ = crumbs;
    const auto labelOf = [&](std::size_t index) {
        return fontMetrics().elidedText(qt(crumbs[index].label), Qt::ElideRight, 200);
    };
    const auto linkTo = [&](std::size_t index) {
        return QString("<a href='%1' style='text-decoration:none; color:%2'>%3</a>")
            .arg(QString::number(index),
                 (index + 1 == crumbs.size() ? theme::colours().accent : theme::colours().text).name(),
                 labelOf(index).toHtmlEscaped());
    };
    // The middle of a long path gives way.
    QString path;
    int room = width() - fontMetrics().horizontalAdvance(labelOf(0) + " › …");
    for (std::size_t index = crumbs.size() - 1; index > 0 && room >= 0; --index) {
        room -= fontMetrics().horizontalAdvance(" › " + labelOf(index));
        path.prepend(" › " + (room >= 0 || index + 1 == crumbs.size() ? linkTo(index) : "…"));
    }
    setText(linkTo(0) + path);
}

}  // namespace reprise
