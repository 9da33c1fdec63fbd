#pragma once

#include "ide/desktop/editor/editor_tab.h"

namespace reprise {

/// The draft of one function, variable, record, macro or property list, kept in step with what is installed. If it has
/// its text in a file, it is a view of that part of the file's draft.
class DefinitionTab : public EditorTab {
    Q_OBJECT

public:
    /// What there is to show, and the whole of the file that it is in.
    struct Sources {
        Item item;
        Source own;
        Source file;
    };
    static Sources sourcesOf(const Session& session, const Item& item);

    /// A function that is yet to be written may have no name.
    DefinitionTab(Workbench& workbench, FileDrafts& files, const Sources& sources);

    Item item() const override { return item_; }
    QString title() const override;
    bool hasDraft() const override;
    std::vector<std::pair<std::string, TextSpan>> functions() const override;
    void accept(const std::function<void()>& then = {}) override;
    void revert() override;

    const Source& installed() const { return installed_; }

    /// For a draft of an earlier run that was not one of a file.
    void restoreDraft(const std::string& text);

private:
    void refresh();
    void follow(const Sources& sources);
    void followOwn(const Source& source);
    void attach(const Sources& sources);
    void followFile(const QObject* view);

    /// Shows the part of the file that has its label.
    void findPart();
    void show(const std::string& text);
    void passOnEdit();

    FileDrafts& files_;
    Item item_;
    Source installed_;
    std::string label_;
    std::optional<TextSpan> span_;  ///< In the file's draft.
    std::size_t partIndex_ = 0;     ///< These two find it when its label changes.
    std::size_t partCount_ = 0;
    bool isFollowing_ = false;
};

}  // namespace reprise
