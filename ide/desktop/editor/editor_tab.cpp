#include "ide/desktop/editor/editor_tab.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPushButton>

#include "ide/desktop/common/notice_bar.h"
#include "ide/desktop/common/widgets.h"
#include "ide/desktop/editor/breadcrumb.h"
#include "ide/desktop/editor/breakpoint_margin.h"
#include "ide/desktop/editor/find_bar.h"
#include "ide/desktop/editor/structure_text.h"

namespace reprise {

EditorTab::EditorTab(Workbench& workbench, Item item, const Source& source)
    : workbench_(workbench),
      item_(std::move(item)),
      installed_(source),
      text_(new StructureText(workbench)),
      breadcrumb_(new Breadcrumb),
      accept_(new QPushButton(tr("Accept"))),
      notice_(new NoticeBar),
      findBar_(new FindBar([this](const EditRequest& request) { return !tryEdit(request, Marking::Selected); })),
      aside_(new LispText(workbench)),
      commandLine_(widgets::field(
          tr("Editor command"),
          workbench.actions.withKeys(tr("Editor command ({Editor Command}), such as (R X Y) or (MBD NOT)")))),
      tip_(widgets::label()) {
    arrange();
    text_->reset(source.text);
    connectText();
    if (item_.kind == Item::Kind::Function) margin_ = new BreakpointMargin(workbench, *this);
    connect(accept_, &QPushButton::clicked, this, [this] { accept(); });
    connect(commandLine_, &QLineEdit::returnPressed, this, &EditorTab::runCommandLine);
    connect(findBar_, &FindBar::closed, this, [this] { text_->setFocus(); });
    connect(findBar_, &FindBar::foundNothing, this, [this](const QString& pattern) {
        Q_EMIT workbench_.remarked(text_->readOnlyReason.isEmpty() ? tr("Nothing matches %1.").arg(pattern)
                                                                   : text_->readOnlyReason);
    });
    connect(&workbench.lisp, &LispLink::eventEnded, this, &EditorTab::refresh);
    follow(source);
    if (!source.readOnlyReason.empty()) notice_->offer(qt(source.readOnlyReason), {});
}

void EditorTab::arrange() {
    accept_->setToolTip(workbench_.actions.withKeys(tr("Install the draft ({Accept})")));
    accept_->setFocusPolicy(Qt::NoFocus);
    aside_->setReadOnly(true);
    aside_->setAccessibleName(tr("Editor output"));
    aside_->hide();
    widgets::useCodeFont(*commandLine_);
    tip_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    tip_->setContentsMargins(8, 4, 8, 0);
    setLayout(widgets::column({widgets::row({breadcrumb_, accept_}, breadcrumb_), notice_, text_, findBar_, tip_,
                               aside_, widgets::row({commandLine_}, commandLine_)},
                              text_));
    setFocusProxy(text_);
}

void EditorTab::connectText() {
    checkTimer_.setSingleShot(true);
    checkTimer_.setInterval(400);
    connect(&checkTimer_, &QTimer::timeout, this, &EditorTab::check);
    connect(text_, &QsciScintilla::textChanged, &checkTimer_, qOverload<>(&QTimer::start));
    connect(text_, &LispText::caretMoved, this, &EditorTab::showPlace);
    connect(text_, &LispText::usageChanged, this, [this](const QString& usage) {
        usage_ = usage;
        showPlace();
    });
    connect(breadcrumb_, &Breadcrumb::chosen, this, [this](TextSpan span) {
        text_->select(span);
        text_->setFocus();
    });
    connect(text_, &StructureText::dropped, this, [this](const request::MoveExpression& move) { edit(move); });
}

QString EditorTab::title() const {
    return qt(item_.name) + (item_.kind == Item::Kind::Function ? "" : " (" + nounFor(item_.kind) + ")") +
           (hasDraft() ? " •" : "");
}

bool EditorTab::hasDraft() const { return text_->draft().text() != installed_.text; }

void EditorTab::showPlace() {
    breadcrumb_->showPath(crumbsOf(text_->draft(), text_->selection(), item_.name, workbench_.lisp.shapes()));
    const QString warning = text_->warningAt(text_->selection().begin);
    tip_->setText(warning.isEmpty() ? usage_ : "⚠ " + warning);
    accept_->setEnabled(hasDraft() || !installed_.exists);
    Q_EMIT titleChanged();
}

void EditorTab::check() {
    if (item_.kind != Item::Kind::Function) return;
    const std::string text = text_->draft().text();
    workbench_.lisp.look(
        this, [text, name = item_.name](const Session& session) { return session.checkDraft(text, name); },
        [this, text](const std::vector<NameWarning>& warnings) {
            if (text == text_->draft().text()) text_->showWarnings(warnings);
            showPlace();
        });
}

void EditorTab::refresh() {
    workbench_.lisp.look(
        this, [item = item_](const Session& session) { return session.sourceOf(item); },
        [this](const Source& source) { follow(source); });
}

void EditorTab::follow(const Source& source) {
    const bool hadDraft = hasDraft();
    const Source before = std::exchange(installed_, source);
    text_->readOnlyReason = qt(source.readOnlyReason);
    if (before.exists != source.exists || before.readOnlyReason != source.readOnlyReason) notice_->hide();
    if (before.exists && !source.exists) {
        installed_.text = before.text;
        notice_->offer(tr("%1 is no longer defined. Accept defines it again.").arg(qt(item_.name)), {});
    } else if (!source.exists) {
        installed_.text = before.text;
    } else if (before.text != source.text && !hadDraft) {
        revert();
    } else if (before.text != source.text && hasDraft()) {
        showAside(qt(source.text));
        notice_->offer(
            tr("%1 was changed elsewhere, to what is shown below. Your draft is still here.").arg(qt(item_.name)),
            {{tr("Take the Change"), [this] { revert(); }}, {tr("Keep My Draft"), [this] { aside_->hide(); }}});
    }
    if (margin_ != nullptr) margin_->refresh();
    showPlace();
    check();
}

void EditorTab::revert() {
    const Path place = text_->currentPath();
    text_->become(installed_.text);
    text_->select({text_->spanAt(place).begin, text_->spanAt(place).begin});
    aside_->hide();
    showPlace();
}

void EditorTab::accept(const std::function<void()>& then) {
    if (!text_->readOnlyReason.isEmpty() || (!hasDraft() && installed_.exists)) return;
    const std::string text = text_->draft().text();
    workbench_.lisp.run(
        tr("edit %1").arg(qt(item_.name)),
        [item = item_, text](Session& session) { return session.accept(item, text); }, this,
        [this, text, then](const Reply& reply) {
            if (reply.error) return notice_->offer(qt(*reply.error), {{tr("Close"), {}}});
            notice_->hide();
            aside_->hide();
            installed_.text = text;
            if (then) then();
        });
}

std::optional<std::string> EditorTab::tryEdit(const EditRequest& request, Marking marking) {
    const auto result =
        workbench_.lisp.ask([text = text_->draft().text(), path = text_->currentPath(),
                             request](const Session& session) { return session.transformDraft(text, path, request); });
    if (!result) return tr("Lisp is busy. Try again, or stop the program.").toStdString();
    if (result->text != text_->draft().text() && !text_->readOnlyReason.isEmpty()) return installed_.readOnlyReason;
    if (!result->error) take(*result, marking);
    return result->error;
}

void EditorTab::edit(const EditRequest& request) {
    const Marking marking = text_->hasSelectedText() ? Marking::Selected : Marking::CaretBefore;
    if (const auto error = tryEdit(request, marking)) Q_EMIT workbench_.remarked(qt(*error));
}

void EditorTab::take(const DraftResult& result, Marking marking) {
    if (result.text != text_->draft().text()) text_->become(result.text);
    const TextSpan span = text_->spanAt(result.selection);
    text_->select(marking == Marking::Selected ? span : TextSpan{span.begin, span.begin});
}

void EditorTab::wrap() {
    if (const auto error = tryEdit(request::EditCommand{"WRAP"}, Marking::CaretBefore))
        return Q_EMIT workbench_.remarked(qt(*error));
    const std::size_t inside = text_->selection().begin + 1;
    text_->select({inside, inside});
}

void EditorTab::runCommandLine() {
    const QString commands = commandLine_->text().trimmed();
    const QString word = commands.toUpper();
    commandLine_->selectAll();
    if (word == "UNDO") return text_->undo();
    if (word == "!UNDO" || word == "STOP") return revert();
    if (word == "OK") return accept();
    if (word.isEmpty()) return text_->setFocus();
    const std::string text = text_->draft().text();
    const auto result = std::make_shared<DraftResult>();
    const auto run = [result, text, path = text_->currentPath(), words = commands.toStdString()](Session& session) {
        Reply reply;
        std::tie(reply, *result) = session.runEditorCommands(text, path, words);
        return reply;
    };
    workbench_.lisp.run("", run, this, [this, result, text](const Reply&) {
        showAside(qt(result->output + result->error.value_or("")).trimmed());
        if (text != text_->draft().text())
            return Q_EMIT workbench_.remarked(tr("The draft has changed since that command, so it was not applied."));
        if (result->text != text && !text_->readOnlyReason.isEmpty())
            return Q_EMIT workbench_.remarked(text_->readOnlyReason);
        take(*result, Marking::Selected);
    });
}

void EditorTab::offerCommand(const QString& command, const QString& selected) {
    if (!command.isEmpty()) commandLine_->setText(command);
    commandLine_->setFocus();
    selected.isEmpty()
        ? commandLine_->selectAll()
        : commandLine_->setSelection(static_cast<int>(command.indexOf(selected)), static_cast<int>(selected.size()));
}

QString EditorTab::currentExpression() const { return qt(text_->draft().textOf(text_->spanAt(text_->currentPath()))); }

void EditorTab::evaluate() { workbench_.lisp.perform(request::EvaluateExpression{currentExpression().toStdString()}); }

void EditorTab::trace() { workbench_.lisp.perform(request::TraceExpression{currentExpression().toStdString()}); }

void EditorTab::showTranslation() {
    const Draft& draft = text_->draft();
    const std::size_t list = draft.enclosing(text_->selection().begin, Draft::Kind::List);
    const std::string form = currentExpression().startsWith('(') || list == Draft::none
                                 ? currentExpression().toStdString()
                                 : std::string(draft.textOf(list));
    workbench_.lisp.look(
        this, [form](const Session& session) { return session.translationOf(form); },
        [this](const std::string& translation) { showAside(qt(translation)); });
}

void EditorTab::toggleBreakpoint() {
    if (margin_ != nullptr) margin_->toggleAt(text_->selection().begin);
}

void EditorTab::find() { findBar_->open(); }

void EditorTab::showAside(const QString& words) {
    aside_->setText(words);
    aside_->setWrapMode(QsciScintilla::WrapWord);
    aside_->setFixedHeight(std::min(std::max(aside_->lines(), 2) * aside_->textHeight(0) + 6, height() / 3));
    aside_->setVisible(!words.isEmpty());
}

void EditorTab::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Escape) return QWidget::keyPressEvent(event);
    aside_->hide();
    findBar_->hide();
    text_->setFocus();
}

}  // namespace reprise
