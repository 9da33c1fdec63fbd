#include "ide/desktop/editor/structure_text.h"

#include <QApplication>
#include <QClipboard>
#include <QKeyEvent>
#include <QToolTip>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/common/widgets.h"
#include "ide/session/draft_navigation.h"

namespace reprise {

StructureText::StructureText(Workbench& workbench) : LispText(workbench) {
    setAccessibleName(tr("Structure editor"));
    setAcceptDrops(false);
    viewport()->setAcceptDrops(false);
    indicatorDefine(FullBoxIndicator, Current);
    setIndicatorOutlineColor(QColor(0, 0, 0, 0), Current);
    setIndicatorDrawUnder(true, Current);
    indicatorDefine(SquiggleIndicator, Warning);
    indicatorDefine(TriangleIndicator, DropTarget);
    indicatorDefine(FullBoxIndicator, Difference);
    setIndicatorDrawUnder(true, Difference);
    theme::follow(*this, [this] {
        const theme::Colours& ink = theme::colours();
        setIndicatorForegroundColor(QColor(ink.accent.red(), ink.accent.green(), ink.accent.blue(), 20), Current);
        setIndicatorForegroundColor(ink.error, Warning);
        setIndicatorForegroundColor(ink.accent, DropTarget);
        setIndicatorForegroundColor(ink.match, Difference);
    });
    send(SCI_SETYCARETPOLICY, CARET_SLOP | CARET_EVEN, 3);
    send(SCI_SETREADONLY, 1);
    connect(this, &LispText::caretMoved, this, &StructureText::markCurrent);
    connect(this, &QsciScintilla::textChanged, this, [this] {
        markedCurrent_ = {};
        warnings_.clear();
        smallerSelections_.clear();
    });
}

void StructureText::unlocked(const std::function<void()>& change) {
    send(SCI_SETREADONLY, 0);
    change();
    send(SCI_SETREADONLY, 1);
}

void StructureText::apply(const TextEdit& edit) {
    if (!readOnlyReason.isEmpty()) return Q_EMIT workbench.remarked(readOnlyReason);
    unlocked([&] { LispText::apply(edit); });
}

void StructureText::undo() {
    unlocked([this] { LispText::undo(); });
}
void StructureText::redo() {
    unlocked([this] { LispText::redo(); });
}

void StructureText::cut() {
    if (!hasSelectedText() && draft().current(selection()) != Draft::none)
        select(enclosingExpression(draft(), selection()));
    copy();
    if (hasSelectedText()) apply(erased(draft(), selection(), Side::Before));
}

void StructureText::paste() { apply(pasted(draft(), selection(), QApplication::clipboard()->text().toStdString())); }

void StructureText::become(const std::string& text) {
    const std::string& old = draft().text();
    const auto isBoundary = [&](std::size_t position) {
        return draft().characterBefore(draft().characterAfter(position)) == position;
    };
    std::size_t start = static_cast<std::size_t>(std::ranges::mismatch(old, text).in1 - old.begin());
    while (start < old.size() && !isBoundary(start)) --start;
    std::size_t kept = 0;
    while (start + kept < std::min(old.size(), text.size()) &&
           old[old.size() - 1 - kept] == text[text.size() - 1 - kept])
        ++kept;
    while (kept > 0 && !isBoundary(old.size() - kept)) --kept;
    const std::size_t caret = std::min(selection().begin, start);
    const TextEdit edit{{start, old.size() - kept}, text.substr(start, text.size() - kept - start), {caret, caret}, ""};
    unlocked([&] {
        beginUndoAction();
        LispText::apply(edit);
        endUndoAction();
    });
}

void StructureText::reset(const std::string& text) {
    become(text);
    send(SCI_EMPTYUNDOBUFFER);
}

Path StructureText::currentPath() const { return draft().outline().pathTo(draft().current(selection())); }

TextSpan StructureText::spanAt(const Path& path) const {
    const std::size_t index = draft().outline().nodeAt(path);
    return index == Draft::none ? TextSpan() : draft().node(index).span;
}

void StructureText::growSelection() {
    const TextSpan larger = enclosingExpression(draft(), selection());
    if (larger != selection()) smallerSelections_.push_back(selection());
    select(larger);
}

void StructureText::shrinkSelection() {
    const bool retraces =
        !smallerSelections_.empty() && enclosingExpression(draft(), smallerSelections_.back()) == selection();
    select(retraces ? smallerSelections_.back() : innerExpression(draft(), selection()));
    smallerSelections_.resize(retraces ? smallerSelections_.size() - 1 : 0);
}

void StructureText::mark(Mark which, TextSpan span) {
    send(SCI_SETINDICATORCURRENT, which);
    send(SCI_INDICATORFILLRANGE, span.begin, span.end - span.begin);
}

void StructureText::clearMarks(Mark which) {
    send(SCI_SETINDICATORCURRENT, which);
    send(SCI_INDICATORCLEARRANGE, 0, draft().text().size());
}

void StructureText::markCurrent() {
    const std::size_t current = draft().current(selection());
    const TextSpan span = current == Draft::none || hasSelectedText() ? TextSpan{1, 1} : draft().node(current).span;
    if (std::exchange(markedCurrent_, span) == span) return;
    clearMarks(Current);
    mark(Current, span);
}

void StructureText::showWarnings(const std::vector<NameWarning>& warnings) {
    clearMarks(Warning);
    warnings_.clear();
    for (const NameWarning& warning : warnings) {
        warnings_.emplace_back(spanAt(warning.path), qt(warning.message));
        mark(Warning, warnings_.back().first);
    }
}

void StructureText::showDifferences(const std::vector<Path>& paths) {
    clearMarks(Difference);
    for (const Path& path : paths) mark(Difference, spanAt(path));
    if (!paths.empty()) select({spanAt(paths.front()).begin, spanAt(paths.front()).begin});
}

QString StructureText::warningAt(std::size_t position) const {
    for (const auto& [span, message] : warnings_) {
        if (position >= span.begin && position <= span.end) return message;
    }
    return {};
}

bool StructureText::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip) return LispText::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    const QString warning = warningAt(positionAt(help->pos()));
    QToolTip::showText(help->globalPos(), warning.isEmpty() ? warning : widgets::toolTip(warning), this);
    return true;
}

void StructureText::type(const QString& characters) {
    for (const char32_t character : characters.toUcs4()) {
        apply(typed(draft(), selection(), QString::fromUcs4(&character, 1).toStdString()));
    }
}

void StructureText::keyPressEvent(QKeyEvent* event) {
    if (completionTakes(event)) return;
    const bool hasControl = event->modifiers().testFlag(Qt::ControlModifier);
    const Extent extent = hasControl ? Extent::RestOfAtom : Extent::Character;
    switch (event->key()) {
        case Qt::Key_Backspace: return apply(erased(draft(), selection(), Side::Before, extent));
        case Qt::Key_Delete: return apply(erased(draft(), selection(), Side::After, extent));
        case Qt::Key_Escape: return event->ignore();
        case Qt::Key_Enter:
        case Qt::Key_Return: return apply(brokenLine(draft(), selection(), workbench.lisp.shapes()));
        case Qt::Key_Tab:
            return !hasSelectedText() && complete()
                       ? void()
                       : apply(indented(draft(), selection().begin, workbench.lisp.shapes()));
        default: break;
    }
    // Some keyboards report AltGr as Ctrl and Alt together.
    const bool isChord = hasControl != event->modifiers().testFlag(Qt::AltModifier);
    if (event->text().isEmpty() || event->text().front().category() == QChar::Other_Control)
        return LispText::keyPressEvent(event);
    if (!isChord) type(event->text());
}

/// Scintilla shows what is being composed; what is committed is typed like any key.
void StructureText::inputMethodEvent(QInputMethodEvent* event) {
    if (!readOnlyReason.isEmpty()) return;
    const auto show = [this](QInputMethodEvent composing) {
        unlocked([&] { LispText::inputMethodEvent(&composing); });
    };
    if (hasSelectedText() && !event->preeditString().isEmpty()) apply(erased(draft(), selection(), Side::Before));
    if (std::exchange(isComposing_, !event->preeditString().isEmpty())) show(QInputMethodEvent());
    type(event->commitString());
    if (isComposing_) show(QInputMethodEvent(event->preeditString(), event->attributes()));
}

void StructureText::mousePressEvent(QMouseEvent* event) {
    const std::size_t position = positionAt(event->pos());
    if (event->button() == Qt::MiddleButton) {
        return apply(pasted(draft(), {position, position},
                            QApplication::clipboard()->text(QClipboard::Selection).toStdString()));
    }
    if (event->button() == Qt::LeftButton && event->modifiers() == Qt::ControlModifier && !nameAt(position).isEmpty()) {
        return workbench.goToDefinition(nameAt(position));
    }
    const bool isInSelection = hasSelectedText() && position >= selection().begin && position <= selection().end;
    if (event->button() != Qt::LeftButton || event->modifiers() != Qt::NoModifier || !isInSelection) {
        return LispText::mousePressEvent(event);
    }
    setFocus();
    pressedInSelection_ = event->pos();
}

void StructureText::mouseDoubleClickEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) growSelection();
}

std::pair<std::size_t, request::MoveExpression::Side> StructureText::dropPlace(QPoint point) const {
    using enum request::MoveExpression::Side;
    const std::size_t position = positionAt(point);
    const std::vector<std::size_t>& elements = draft().elementsAround(position);
    const bool isOnItself = position >= selection().begin && position <= selection().end;
    if (isOnItself || elements.empty() || &elements == &draft().outline().topLevel) return {Draft::none, Before};
    for (const std::size_t element : elements) {
        const TextSpan span = draft().node(element).span;
        if (position < span.end)
            return {span == selection() ? Draft::none : element, 2 * position > span.begin + span.end ? After : Before};
    }
    return {draft().node(elements.back()).span == selection() ? Draft::none : elements.back(), After};
}

void StructureText::mouseMoveEvent(QMouseEvent* event) {
    if (!pressedInSelection_) return LispText::mouseMoveEvent(event);
    isDragging_ =
        isDragging_ || (event->pos() - *pressedInSelection_).manhattanLength() >= QApplication::startDragDistance();
    if (!isDragging_) return;
    const auto [target, side] = dropPlace(event->pos());
    viewport()->setCursor(target == Draft::none ? Qt::ForbiddenCursor : Qt::DragMoveCursor);
    clearMarks(DropTarget);
    if (target == Draft::none) return;
    const TextSpan span = draft().node(target).span;
    const std::size_t place = side == request::MoveExpression::Side::After ? span.end : span.begin;
    mark(DropTarget, {place, draft().characterAfter(place)});
}

void StructureText::mouseReleaseEvent(QMouseEvent* event) {
    if (!std::exchange(pressedInSelection_, std::nullopt)) return LispText::mouseReleaseEvent(event);
    if (!std::exchange(isDragging_, false)) return growSelection();
    viewport()->setCursor(Qt::IBeamCursor);
    clearMarks(DropTarget);
    const auto [target, side] = dropPlace(event->pos());
    if (target != Draft::none) Q_EMIT dropped({draft().outline().pathTo(target), side});
}

}  // namespace reprise
