#include "ide/desktop/editor/definition_tab.h"

#include <QScopedValueRollback>

#include "ide/desktop/common/notice_bar.h"
#include "ide/desktop/editor/breakpoint_margin.h"
#include "ide/desktop/editor/structure_text.h"
#include "ide/session/drafts/draft_templates.h"

namespace reprise {

DefinitionTab::Sources DefinitionTab::sourcesOf(const Session& session, const Item& item) {
    if (item.name.empty()) return {item, {session.templateFor(""), false, ""}, {}};
    const Source own = session.sourceOf(item);
    return {item, own, own.file.empty() ? Source() : session.textOfFile(own.file)};
}

DefinitionTab::DefinitionTab(Workbench& workbench, FileDrafts& files, const Sources& sources)
    : EditorTab(workbench, nullptr), files_(files), item_(sources.item), installed_(sources.own) {
    text_->setNotation(installed_.notation);
    text_->become(installed_.text);
    follow(sources);
    text_->reset(text_->draft().text());
    text_->select({});
    if (!installed_.exists && item_.kind == Item::Kind::Function) text_->offerBlanks(blanksAt(text_->draft(), 0));
    if (!installed_.readOnlyReason.empty()) notice_->offer(qt(installed_.readOnlyReason), {});
    connect(text_, &StructureText::edited, this, &DefinitionTab::passOnEdit);
    connect(&workbench.lisp, &LispLink::eventEnded, this, &DefinitionTab::refresh);
}

QString DefinitionTab::title() const {
    return (item_.name.empty() ? tr("New function") : qt(item_.name)) +
           (item_.kind == Item::Kind::Function ? "" : " (" + nounFor(item_.kind) + ")") + (hasDraft() ? " •" : "");
}

bool DefinitionTab::hasDraft() const { return text_->draft().text() != installed_.text; }

std::vector<std::pair<std::string, TextSpan>> DefinitionTab::functions() const {
    if (item_.kind != Item::Kind::Function || item_.name.empty()) return {};
    return {{item_.name, {0, text_->draft().text().size()}}};
}

void DefinitionTab::restoreDraft(const std::string& text) {
    if (file() != nullptr) text_->setNotation({.hasLineComments = installed_.notation.hasLineComments});
    viewFile(nullptr);
    span_.reset();
    text_->become(text);
}

void DefinitionTab::refresh() {
    if (item_.name.empty()) return;
    const auto question = [item = item_](const Session& session) { return sourcesOf(session, item); };
    workbench_.lisp.look(this, question, [this](const Sources& sources) {
        if (sources.item == item_) follow(sources);
    });
}

void DefinitionTab::follow(const Sources& sources) {
    const bool isSameFile = file() != nullptr && file()->path() == sources.own.file;
    // A definition that has been renamed in its file is followed there.
    if (file() != nullptr && !sources.own.exists && span_) {
        const std::vector<FilePart> parts = partsOf(file()->installed());
        const FilePart* successor = partLabelled(parts, label_);
        if (successor != nullptr && successor->name != item_.name && !successor->name.empty()) {
            item_.name = successor->name;
            return refresh();
        }
    }
    if (isSameFile) {
        installed_ = sources.own;
        if (!span_ || withChangesIn(file()->installed(), file()->draft(), *span_) == file()->installed().text()) {
            label_ = installed_.part;
            findPart();
        }
    } else if (span_ && hasDraft() && !sources.file.exists) {
        // The file's draft still has it, and asks what is to become of that.
    } else if (sources.file.exists && (!hasDraft() || text_->draft().text() == sources.own.text)) {
        attach(sources);
    } else {
        viewFile(nullptr);
        span_.reset();
        followOwn(sources.own);
    }
    margin_->refresh();
    showPlace();
    check();
}

void DefinitionTab::followOwn(const Source& source) {
    const bool hadDraft = hasDraft();
    const Source before = std::exchange(installed_, source);
    text_->readOnlyReason = qt(source.readOnlyReason);
    if (before.exists != source.exists || before.readOnlyReason != source.readOnlyReason) notice_->hide();
    if (!source.exists) {
        installed_.text = before.text;
        if (before.exists)
            notice_->offer(tr("%1 is no longer defined. Accept defines it again.").arg(qt(item_.name)), {});
    } else if (before.text != source.text && !hadDraft) {
        revert();
    } else if (before.text != source.text && hasDraft()) {
        showAside(qt(source.text));
        notice_->offer(
            tr("%1 was changed elsewhere, to what is shown below. Your draft is still here.").arg(qt(item_.name)),
            {{tr("Take the Change"), [this] { revert(); }}, {tr("Keep My Draft"), [this] { showAside({}); }}});
    }
}

void DefinitionTab::attach(const Sources& sources) {
    installed_ = sources.own;
    label_ = installed_.part;
    notice_->hide();
    viewFile(files_.draftOf(sources.file));
    connect(file(), &FileDraft::changed, this, &DefinitionTab::followFile);
    findPart();
}

void DefinitionTab::findPart() {
    const std::vector<FilePart> parts = partsOf(file()->draft());
    const FilePart* part = partLabelled(parts, label_);
    if (part == nullptr) {
        span_.reset();
        text_->readOnlyReason = tr("The draft of %1 no longer has %2.").arg(file()->name(), qt(item_.name));
        return notice_->offer(text_->readOnlyReason, {});
    }
    if (!std::exchange(text_->readOnlyReason, {}).isEmpty()) notice_->hide();
    span_ = part->span;
    partIndex_ = static_cast<std::size_t>(part - parts.data());
    partCount_ = parts.size();
    const DraftText own = textOfPart(file()->draft(), *part);
    text_->setNotation(own.notation);
    show(own.text);
}

void DefinitionTab::show(const std::string& text) {
    const QScopedValueRollback following(isFollowing_, true);
    text_->become(text);
    showPlace();
}

void DefinitionTab::followFile(const QObject* view) {
    if (view == this) return;
    const std::vector<FilePart> parts = partsOf(file()->draft());
    const bool isRenamed =
        span_ && partLabelled(parts, label_) == nullptr && parts.size() == partCount_ && !parts.empty();
    if (isRenamed) label_ = parts[partIndex_].label;
    findPart();
}

void DefinitionTab::passOnEdit() {
    if (isFollowing_ || !span_) return;
    const std::string& own = text_->draft().text();
    const TextSpan old = std::exchange(*span_, {span_->begin, span_->begin + own.size()});
    std::string all = file()->draft().text();
    // What follows on the line must not become part of a comment.
    const bool needsLineEnd = text_->draft().commentAt(own.size()) && old.end < all.size() && all[old.end] != '\n';
    file()->become(all.replace(old.begin, old.end - old.begin, needsLineEnd ? own + "\n" : own), this);
    const std::vector<FilePart> parts = partsOf(file()->draft());
    const auto isInside = [&](const FilePart& part) {
        return part.span.end > span_->begin && part.span.begin < span_->end;
    };
    const auto first = std::ranges::find_if(parts, isInside);
    const FilePart* same = partLabelled(parts, label_);
    if (first != parts.end() && (same == nullptr || !isInside(*same))) label_ = first->label;
    partIndex_ = first != parts.end() ? static_cast<std::size_t>(first - parts.begin()) : 0;
    partCount_ = first != parts.end() ? parts.size() : 0;
}

void DefinitionTab::revert() {
    const Path place = text_->currentPath();
    if (file() == nullptr) text_->setNotation(installed_.notation);
    text_->become(installed_.text);
    text_->select({text_->spanAt(place).begin, text_->spanAt(place).begin});
    showAside({});
    showPlace();
}

void DefinitionTab::accept(const std::function<void()>& then) {
    if (!text_->readOnlyReason.isEmpty() || (!hasDraft() && (installed_.exists || item_.name.empty()))) return;
    if (span_) return file()->accept(*span_, then);
    const DraftText text{text_->draft().text(), text_->draft().notation()};
    workbench_.lisp.run(
        qt(Session::acceptanceOf(item_, text)),
        [item = item_, text](Session& session) { return session.accept(item, text); }, this,
        [this, text, then](const Reply& reply) {
            if (reply.error) return notice_->offer(qt(*reply.error), {{tr("Close"), {}}});
            notice_->hide();
            showAside({});
            installed_.text = text.text;
            item_.name = reply.value.value_or(item_.name);
            if (then) then();
        });
}

}  // namespace reprise
