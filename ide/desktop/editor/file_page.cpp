#include "ide/desktop/editor/file_page.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QScopedValueRollback>

#include "ide/desktop/common/notice_bar.h"
#include "ide/desktop/common/theme.h"
#include "ide/desktop/editor/breakpoint_margin.h"
#include "ide/desktop/editor/structure_text.h"
#include "ide/session/drafts/draft_templates.h"

namespace reprise {
namespace {

using Base = QsciScintillaBase;

constexpr int numberMargin = 0;
constexpr int changeMargin = 2;
constexpr int foldMargin = 3;
constexpr int changeMarker = 2;

/// In a longer text only the form at the caret is checked for mistakes.
constexpr std::size_t mostBytesChecked = 30'000;

}  // namespace

FilePage::FilePage(Workbench& workbench, std::shared_ptr<FileDraft> file)
    : FilePage(workbench, std::move(file), new QComboBox) {}

FilePage::FilePage(Workbench& workbench, std::shared_ptr<FileDraft> draft, QComboBox* outline)
    : EditorTab(workbench, outline), outline_(outline) {
    viewFile(std::move(draft));
    text_->setAccessibleName(tr("Text of the file"));
    text_->setNotation(file()->draft().notation());
    text_->reset(file()->draft().text());
    text_->select({});
    outline_->setAccessibleName(tr("Outline"));
    outline_->setPlaceholderText(tr("Outline"));
    outline_->setToolTip(workbench.actions.withKeys(tr("The definitions of this file ({Outline})")));
    outline_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    outline_->setMinimumContentsLength(14);
    outline_->setMaxVisibleItems(20);
    outline_->setFocusPolicy(Qt::NoFocus);
    setUpMargins();
    surveyTimer_.setSingleShot(true);
    surveyTimer_.setInterval(200);
    connect(&surveyTimer_, &QTimer::timeout, this, &FilePage::survey);
    connect(text_, &QsciScintilla::textChanged, this, [this] {
        parts_.reset();
        surveyTimer_.start();
    });
    connect(text_, &StructureText::edited, this, [this] {
        if (!isFollowing_) file()->become(text_->draft().text(), this);
    });
    connect(text_, &LispText::caretMoved, this, &FilePage::followCaret);
    connect(file(), &FileDraft::changed, this, [this](const QObject* view) {
        const QScopedValueRollback following(isFollowing_, true);
        if (view != this) text_->become(file()->draft().text());
        Q_EMIT titleChanged();
    });
    connect(file(), &FileDraft::installedChanged, this, &FilePage::followInstalled);
    connect(outline_, &QComboBox::activated, this, [this](int row) {
        const std::size_t position = outline_->itemData(row).toULongLong();
        text_->select({position, position});
        text_->SendScintilla(Base::SCI_VERTICALCENTRECARET);
        text_->setFocus();
    });
    followInstalled();
}

void FilePage::setUpMargins() {
    text_->setMarginLineNumbers(numberMargin, true);
    text_->setMarginType(changeMargin, QsciScintilla::SymbolMargin);
    text_->setMarginMarkerMask(changeMargin, 1 << changeMarker);
    text_->setMarginMarkerMask(1, text_->marginMarkerMask(1) & ~(1 << changeMarker));
    text_->setMarginWidth(changeMargin, 4);
    text_->markerDefine(QsciScintilla::FullRectangle, changeMarker);
    text_->setFolding(QsciScintilla::PlainFoldStyle, foldMargin);
    text_->SendScintilla(Base::SCI_SETAUTOMATICFOLD, Base::SC_AUTOMATICFOLD_SHOW);
    theme::follow(*this, [this] {
        const theme::Colours& ink = theme::colours();
        text_->setMarginsFont(theme::codeFont(1));
        text_->setMarginsBackgroundColor(ink.panel);
        text_->setMarginsForegroundColor(ink.faint);
        text_->setFoldMarginColors(ink.paper, ink.paper);
        text_->setMarkerBackgroundColor(ink.warning, changeMarker);
        for (const auto& [marker, shape] : {std::pair(Base::SC_MARKNUM_FOLDER, Base::SC_MARK_ARROW),
                                            {Base::SC_MARKNUM_FOLDEROPEN, Base::SC_MARK_ARROWDOWN}}) {
            text_->SendScintilla(Base::SCI_MARKERDEFINE, static_cast<unsigned long>(marker), long{shape});
            for (const unsigned message : {Base::SCI_MARKERSETFORE, Base::SCI_MARKERSETBACK})
                text_->SendScintilla(message, static_cast<unsigned long>(marker), ink.edge);
        }
        surveyTimer_.start();
    });
}

void FilePage::followInstalled() {
    if (std::exchange(wasLoaded_, file()->isLoaded()) != file()->isLoaded() && !file()->isContested()) {
        const auto load = [this] { workbench_.lisp.perform(request::Load{file()->path()}); };
        file()->isLoaded()
            ? notice_->hide()
            : notice_->offer(tr("This file is not loaded. Saving runs none of it; Accept loads it first."),
                             {{tr("Load"), load}, {tr("Not Now"), {}}});
    }
    survey();
    margin_->refresh();
    showPlace();
    check();
}

const std::vector<FilePart>& FilePage::parts() const {
    if (!parts_) parts_ = partsOf(text_->draft());
    return *parts_;
}

const FilePart* FilePage::partAtCaret() const { return partAt(text_->draft(), parts(), text_->selection().begin); }

int FilePage::lineOf(std::size_t position) const {
    return static_cast<int>(text_->SendScintilla(Base::SCI_LINEFROMPOSITION, static_cast<unsigned long>(position)));
}

Item FilePage::item() const { return {Item::Kind::Function, partAtCaret() != nullptr ? partAtCaret()->name : ""}; }

QString FilePage::title() const { return file()->name() + (hasDraft() ? " •" : ""); }

std::vector<std::pair<std::string, TextSpan>> FilePage::functions() const {
    std::vector<std::pair<std::string, TextSpan>> named;
    for (const FilePart& part : parts()) {
        if (!part.name.empty()) named.emplace_back(part.name, part.span);
    }
    return named;
}

EditorTab::Scope FilePage::scopeFor(Reach reach) const {
    const Draft& draft = text_->draft();
    const FilePart* part = partAtCaret();
    const Path path = text_->currentPath();
    if (reach == Reach::All || (reach == Reach::Checking && draft.text().size() <= mostBytesChecked))
        return EditorTab::scopeFor(reach);
    const bool staysInPart =
        part != nullptr && text_->selection().end <= part->span.end &&
        (reach != Reach::Neighbours || path.size() >= draft.outline().pathTo(part->node).size() + 2);
    if (staysInPart) return {textOfPart(draft, *part), part->span.begin};
    if (path.empty() || reach == Reach::Checking) return {{"", draft.notation()}, text_->selection().begin};
    // From the end of one form, so that the comments above the next go along.
    const std::vector<std::size_t>& forms = draft.outline().topLevel;
    const auto endOf = [&](std::size_t index) {
        const std::size_t end = draft.node(forms[index]).span.end;
        const bool endsLine = index + 1 == forms.size() || draft.node(forms[index + 1]).span.begin > draft.lineEnd(end);
        return endsLine && !draft.commentAt(std::min(draft.lineEnd(end) + 1, draft.text().size())) ? draft.lineEnd(end)
                                                                                                   : end;
    };
    const TextSpan span{path.front() >= 2 ? endOf(path.front() - 2) : 0,
                        endOf(std::min(path.front() + 1, forms.size() - 1))};
    return {{std::string(draft.textOf(span)), draft.notation()}, span.begin};
}

void FilePage::followCaret() {
    const FilePart* part = partAtCaret();
    outline_->setCurrentIndex(part != nullptr ? outline_->findText(qt(part->label)) : -1);
    const std::size_t index = part != nullptr ? static_cast<std::size_t>(part - parts().data()) : checkedPart_;
    if (std::exchange(checkedPart_, index) != index && text_->draft().text().size() > mostBytesChecked) check();
}

void FilePage::survey() {
    surveyTimer_.stop();
    text_->setMarginWidth(numberMargin,
                          QString(std::max<qsizetype>(QString::number(text_->lines()).size(), 2) + 1, '0'));
    markChanges();
    setFoldLevels();
    int row = 0;
    for (const FilePart& part : parts()) {
        if (part.name.empty()) continue;
        if (row == outline_->count()) outline_->addItem({});
        const QSignalBlocker quiet(outline_);
        outline_->setItemText(row, qt(part.label));
        outline_->setItemData(row++, qulonglong{text_->draft().node(part.node).span.begin});
    }
    while (outline_->count() > row) outline_->removeItem(row);
    outline_->setEnabled(row > 0);
    followCaret();
}

void FilePage::markChanges() {
    text_->markerDeleteAll(changeMarker);
    if (!hasDraft()) return;
    const Draft& draft = text_->draft();
    for (const PartChange& change : changesOfParts(file()->installed(), draft)) {
        TextSpan span = change.span;
        if (change.isOnlyAround) {
            const TextSpan own =
                wholeChangeBetween(file()->installed().textOf(change.hunk.before), draft.textOf(change.hunk.after))
                    .after;
            span = {change.hunk.after.begin + own.begin, change.hunk.after.begin + own.end};
        }
        for (int line = lineOf(span.begin); line <= lineOf(span.end); ++line) text_->markerAdd(line, changeMarker);
    }
}

std::vector<int> FilePage::markedLines() const {
    std::vector<int> lines;
    for (int line = 0; (line = text_->markerFindNext(line, 1U << changeMarker)) >= 0; ++line) lines.push_back(line);
    return lines;
}

void FilePage::setFoldLevels() {
    std::vector<long> levels(static_cast<std::size_t>(text_->lines()), Base::SC_FOLDLEVELBASE);
    for (const FilePart& part : parts()) {
        const TextSpan span = text_->draft().node(part.node).span;
        const auto first = levels.begin() + lineOf(span.begin);
        const auto last = levels.begin() + lineOf(span.end);
        if (first == last || *first != Base::SC_FOLDLEVELBASE) continue;
        *first |= Base::SC_FOLDLEVELHEADERFLAG;
        std::fill(first + 1, last + 1, Base::SC_FOLDLEVELBASE + 1);
    }
    for (unsigned long line = 0; line < levels.size(); ++line) {
        if (text_->SendScintilla(Base::SCI_GETFOLDLEVEL, line) != levels[line])
            text_->SendScintilla(Base::SCI_SETFOLDLEVEL, line, levels[line]);
    }
}

void FilePage::toggleFold() {
    survey();
    const FilePart* part = partAtCaret();
    if (part == nullptr) return;
    const std::size_t start = text_->draft().node(part->node).span.begin;
    text_->select({start, start});
    text_->foldLine(lineOf(start));
}

void FilePage::toggleAllFolds() {
    survey();
    const std::size_t start =
        partAtCaret() != nullptr ? text_->draft().node(partAtCaret()->node).span.begin : text_->selection().begin;
    text_->SendScintilla(Base::SCI_FOLDALL,
                         text_->contractedFolds().empty() ? Base::SC_FOLDACTION_CONTRACT : Base::SC_FOLDACTION_EXPAND);
    text_->select({start, start});
}

void FilePage::showOutline() {
    survey();
    if (outline_->count() == 0) return Q_EMIT workbench_.remarked(tr("This file defines nothing yet."));
    outline_->view()->setMinimumWidth(outline_->view()->sizeHintForColumn(0) + 30);
    outline_->showPopup();
}

void FilePage::showSpan(TextSpan span) {
    const Draft& draft = text_->draft();
    const std::size_t size = span.end - span.begin;
    std::size_t begin = span.begin;
    for (const auto& [before, after] : changesBetween(file()->installed().text(), draft.text())) {
        if (before.end <= span.begin) begin = span.begin - before.end + after.end;
    }
    begin = std::min(begin, draft.text().size());
    const std::size_t form = size == 0 ? draft.current({begin, draft.characterAfter(begin)}) : Draft::none;
    const bool startsForm = form != Draft::none && draft.node(form).span.begin == begin;
    text_->select(startsForm ? draft.node(form).span : TextSpan{begin, std::min(begin + size, draft.text().size())});
    text_->SendScintilla(Base::SCI_VERTICALCENTRECARET);
}

void FilePage::startFunction(const std::string& usual) {
    const Draft& draft = text_->draft();
    const auto next = std::ranges::partition_point(
        parts(), [&](const FilePart& part) { return part.span.begin <= text_->selection().begin; });
    const FilePart* before = next != parts().begin() ? &*(next - 1) : nullptr;
    // A file with a header has its own order, and ends at STOP.
    const bool hasHeader = !draft.notation().hasLineComments;
    for (const FilePart& part :
         hasHeader && (before == nullptr || !before->isEntry) ? std::span(parts()) : std::span<const FilePart>()) {
        if (part.isEntry || (part.label.ends_with("COMS") && (before == nullptr || !before->isEntry))) before = &part;
    }
    const std::optional<std::string> beside = before != nullptr ? templateBeside(draft, *before) : std::nullopt;
    std::size_t place = draft.lineEnd(text_->selection().begin);
    if (beside || (hasHeader && before != nullptr)) place = before->span.end;
    if (const std::size_t list = draft.enclosing(place, Draft::Kind::List); !beside && list != Draft::none)
        place = draft.node(draft.outline().topLevel[draft.outline().pathTo(list).front()]).span.end;
    const std::string_view above = draft.textOf({0, place});
    const std::string gap = above.empty() || above.ends_with("\n\n") ? "" : above.ends_with('\n') ? "\n" : "\n\n";
    const std::string text =
        beside
            ? *beside
            : templateLike(draft, "").value_or(
                  draft.notation().hasLineComments ? usual : templateLike(Draft("(DEFINEQ (F ()))"), "").value_or(""));
    text_->apply({{place, place}, gap + text + (place == draft.text().size() ? "\n" : ""), {place, place}, ""});
    text_->offerBlanks(blanksAt(text_->draft(), place));
    text_->setFocus();
}

void FilePage::accept(const std::function<void()>& then) {
    const FilePart* part = partAtCaret();
    const TextSpan selection = text_->selection();
    file()->accept(then                                           ? TextSpan{0, text_->draft().text().size()}
                   : part != nullptr && !text_->hasSelectedText() ? part->span
                                                                  : selection,
                   then);
}

void FilePage::revert() { text_->become(file()->installed().text()); }

}  // namespace reprise
