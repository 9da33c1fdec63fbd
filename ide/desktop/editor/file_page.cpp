#include "ide/desktop/editor/file_page.h"

#include <QBoxLayout>
#include <QLabel>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/common/widgets.h"
#include "ide/desktop/editor/structure_text.h"

namespace reprise {

FilePage::FilePage(Workbench& workbench)
    : lisp_(workbench.lisp), title_(widgets::label()), text_(new StructureText(workbench)) {
    title_->setWordWrap(true);
    text_->setAccessibleName(tr("Text of the file"));
    text_->setMarginLineNumbers(0, true);
    theme::follow(*this, [this] {
        text_->setMarginWidth(0, "000000");
        text_->setMarginsBackgroundColor(theme::colours().panel);
        text_->setMarginsForegroundColor(theme::colours().faint);
    });
    setLayout(widgets::column({widgets::row({title_}, title_), text_}, text_));
    setFocusProxy(text_);
}

void FilePage::showPlace(const QString& path, int line, int column) {
    lisp_.look(
        this, [file = path.toStdString()](const Session& session) { return session.textOfFile(file); },
        [=, this](const Source& source) {
            text_->readOnlyReason = qt(source.readOnlyReason);
            title_->setText(source.exists ? tr("%1, as it is on disk").arg(path) : text_->readOnlyReason);
            text_->reset(source.text);
            const int shownLine = std::clamp(line, 1, text_->lines()) - 1;
            const auto position = static_cast<std::size_t>(
                text_->positionFromLineIndex(shownLine, std::min(column, text_->lineLength(shownLine)) - 1));
            const std::size_t form = text_->draft().current({position, text_->draft().characterAfter(position)});
            text_->select(form == Draft::none ? TextSpan{position, position} : text_->draft().node(form).span);
        });
}

}  // namespace reprise
