#include "ide/desktop/editor/file_draft.h"

#include <QFileInfo>
#include <QGuiApplication>
#include <set>
#include <utility>

namespace reprise {
namespace {

std::vector<TextSpan> atomsSpelled(const Draft& draft, const std::string& name) {
    std::vector<TextSpan> spans;
    for (const Draft::Node& node : draft.outline().nodes) {
        if (node.kind == Draft::Kind::Atom && draft.textOf(node.span) == name) spans.push_back(node.span);
    }
    return spans;
}

}  // namespace

FileDraft::FileDraft(Workbench& workbench, const Source& source)
    : workbench_(workbench),
      path_(source.file),
      isLoaded_(source.isLoaded),
      installed_(source.text, source.notation),
      draft_(installed_) {
    connect(&workbench.lisp, &LispLink::eventEnded, this, &FileDraft::refresh);
    // A file that is not loaded is not watched, and an event that Stop has dropped has no reply.
    connect(qApp, &QGuiApplication::applicationStateChanged, this, &FileDraft::refresh);
    connect(&workbench.lisp, &LispLink::busyChanged, this,
            [this](bool isBusy) { isAccepting_ = isAccepting_ && isBusy; });
}

QString FileDraft::name() const { return QFileInfo(qt(path_)).fileName(); }

void FileDraft::become(const std::string& text, const QObject* view) {
    if (text == draft_.text()) return;
    draft_.become(text);
    Q_EMIT changed(view);
    if (isContested() && !hasChanges()) keepMine();
}

void FileDraft::refresh() {
    workbench_.lisp.look(
        this, [path = path_](const Session& session) { return session.textOfFile(path); },
        [this](const Source& source) {
            if (isAccepting_) return;
            if (source.exists && (source.text != installed_.text() || source.isLoaded != isLoaded_)) {
                const std::string base = installed_.text();
                installed_.become(source.text);
                isLoaded_ = source.isLoaded;
                rebase(base, draft_.text());
            }
            Q_EMIT installedChanged();
            if (afterAccepting_) std::exchange(afterAccepting_, nullptr)();
        });
}

void FileDraft::rebase(const std::string& base, const std::string& text) {
    const std::string& theirs = installed_.text();
    if (text == base || text == theirs) return become(theirs);
    if (theirs == base) return become(text);
    const MergedText merged = mergedByWords(base, theirs, text);
    const bool isSound = Draft(merged.text, draft_.notation()).isWellFormed();
    const bool isNewContest = (merged.overlaps || !isSound) && !contestedBase_;
    if (isNewContest) contestedBase_ = base;
    become(isSound ? merged.text : text);
    isNewContest ? Q_EMIT contestChanged() : noticeRenaming(base);
}

void FileDraft::keepMine() {
    contestedBase_.reset();
    Q_EMIT contestChanged();
}

void FileDraft::takeTheirs() {
    const std::string merged = mergedByWords(base(), draft_.text(), installed_.text()).text;
    become(Draft(merged, draft_.notation()).isWellFormed() ? merged : installed_.text());
    keepMine();
}

void FileDraft::noticeRenaming(const std::string& base) {
    std::set<std::string> seen;
    for (const auto& [before, after] : changesBetween(base, installed_.text())) {
        const std::string old = base.substr(before.begin, before.end - before.begin);
        const std::size_t atom = after.begin < after.end ? installed_.current(after) : Draft::none;
        if (atom == Draft::none || installed_.node(atom).span != after ||
            installed_.node(atom).kind != Draft::Kind::Atom || installed_.isConstant(atom) || !seen.insert(old).second)
            continue;
        if (!atomsSpelled(draft_, old).empty() && atomsSpelled(installed_, old).empty())
            return Q_EMIT nameLeftBehind(old, std::string(installed_.textOf(after)));
    }
}

void FileDraft::replaceName(const std::string& old, const std::string& fresh) {
    std::string text = draft_.text();
    const std::vector<TextSpan> spans = atomsSpelled(draft_, old);
    for (auto span = spans.rbegin(); span != spans.rend(); ++span) text.replace(span->begin, old.size(), fresh);
    become(text);
}

void FileDraft::accept(TextSpan span, const std::function<void()>& then) {
    if (isAccepting_) return void(afterAccepting_ = [=, this] { accept(span, then); });
    const std::string text = withChangesIn(installed_, draft_, span);
    if (text != installed_.text() || !isLoaded_) return install(text, false, then);
    Q_EMIT workbench_.remarked(hasChanges()
                                   ? tr("The form at the caret has not changed. The margin marks those that have.")
                                   : tr("Nothing has changed."));
}

void FileDraft::acceptAndSave() {
    if (isAccepting_) return void(afterAccepting_ = [this] { acceptAndSave(); });
    install(draft_.text(), true, nullptr);
}

void FileDraft::install(const std::string& text, bool saves, const std::function<void()>& then) {
    constexpr qsizetype mostNamed = 3;
    if (isContested())
        return Q_EMIT workbench_.remarked(tr("Choose first between your draft and the change from elsewhere."));
    const Revision revision{path_, installed_.text(), text, saves};
    QStringList names;
    for (const std::string& changed : Session::namesChangedBy(revision, draft_.notation())) names << qt(changed);
    const QString subject = names.empty() || names.size() > mostNamed ? name() : names.join(' ');
    const QString label = (saves ? tr("edit %1, and save") : tr("edit %1")).arg(subject);
    isAccepting_ = true;
    const auto revise = [revision, label = label.toStdString()](Session& session) {
        return session.revise(revision, label);
    };
    workbench_.lisp.run(label, revise, this, [this, text, then](const Reply& reply) {
        isAccepting_ = false;
        if (!reply.error) installed_.become(text);
        Q_EMIT accepted(qt(reply.error.value_or("")));
        if (then && !reply.error) then();
    });
}

std::shared_ptr<FileDraft> FileDrafts::draftOf(const Source& source) {
    std::shared_ptr<FileDraft> draft = drafts_[source.file].lock();
    if (!draft) drafts_[source.file] = draft = std::make_shared<FileDraft>(workbench_, source);
    return draft;
}

std::vector<std::shared_ptr<FileDraft>> FileDrafts::all() const {
    std::vector<std::shared_ptr<FileDraft>> alive;
    for (const auto& [path, draft] : drafts_) {
        if (!draft.expired()) alive.push_back(draft.lock());
    }
    return alive;
}

}  // namespace reprise
