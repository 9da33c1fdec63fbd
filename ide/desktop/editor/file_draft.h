#pragma once

#include <map>

#include "ide/desktop/common/workbench.h"
#include "ide/session/drafts/draft_parts.h"

namespace reprise {

/// The one draft of a file, of which its page and the tabs of its definitions are views. It follows what is installed.
class FileDraft : public QObject {
    Q_OBJECT

public:
    FileDraft(Workbench& workbench, const Source& source);

    const std::string& path() const { return path_; }
    QString name() const;
    bool isLoaded() const { return isLoaded_; }
    const Draft& draft() const { return draft_; }
    const Draft& installed() const { return installed_; }
    bool hasChanges() const { return draft_.text() != installed_.text(); }

    /// `view` is where the change was made, if in one.
    void become(const std::string& text, const QObject* view = nullptr);

    /// Takes over the changes that were made to another text.
    void rebase(const std::string& base, const std::string& text);

    /// It has been changed elsewhere in a place that the draft has changed too, and nothing is accepted until that
    /// is settled. The base is then still the text from before.
    bool isContested() const { return contestedBase_.has_value(); }
    const std::string& base() const { return contestedBase_ ? *contestedBase_ : installed_.text(); }
    void keepMine();
    void takeTheirs();

    /// In each atom that is just that.
    void replaceName(const std::string& old, const std::string& fresh);

    /// Each is one event. `then` is called unless it fails.
    void accept(TextSpan span, const std::function<void()>& then);
    void acceptAndSave();

Q_SIGNALS:
    void changed(const QObject* view);
    void installedChanged();
    void accepted(const QString& error);

    void contestChanged();

    /// A name has been replaced throughout what is installed, and the draft still has it.
    void nameLeftBehind(const std::string& old, const std::string& fresh);

private:
    void refresh();
    void noticeRenaming(const std::string& base);
    void install(const std::string& text, bool saves, const std::function<void()>& then);

    Workbench& workbench_;
    std::string path_;
    bool isLoaded_;
    Draft installed_;
    Draft draft_;
    std::optional<std::string> contestedBase_;
    bool isAccepting_ = false;
    std::function<void()> afterAccepting_;
};

/// Each lasts as long as some tab shows it.
class FileDrafts : public QObject {
public:
    FileDrafts(Workbench& workbench, QObject& parent) : QObject(&parent), workbench_(workbench) {}

    /// For the whole text of a file.
    std::shared_ptr<FileDraft> draftOf(const Source& source);
    std::vector<std::shared_ptr<FileDraft>> all() const;

private:
    Workbench& workbench_;
    std::map<std::string, std::weak_ptr<FileDraft>> drafts_;
};

}  // namespace reprise
