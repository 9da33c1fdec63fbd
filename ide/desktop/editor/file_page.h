#pragma once

#include "ide/desktop/editor/editor_tab.h"

class QComboBox;

namespace reprise {

/// The whole draft of a file, with line numbers, folding, an outline, and a mark beside each form that has changed.
class FilePage : public EditorTab {
    Q_OBJECT

public:
    FilePage(Workbench& workbench, std::shared_ptr<FileDraft> file);

    Item item() const override;
    QString title() const override;
    bool hasDraft() const override { return file()->hasChanges(); }
    std::vector<std::pair<std::string, TextSpan>> functions() const override;
    void accept(const std::function<void()>& then = {}) override;
    void revert() override;

    /// The span is one of the installed text. An empty one stands for the expression that starts there.
    void showSpan(TextSpan span);

    /// Puts a template after the form at the caret. `usual` is for a file that has no function yet.
    void startFunction(const std::string& usual);
    void showOutline();
    void toggleFold();
    void toggleAllFolds();

    /// Counted from 0.
    std::vector<int> markedLines() const;

protected:
    Scope scopeFor(Reach reach) const override;

private:
    FilePage(Workbench& workbench, std::shared_ptr<FileDraft> file, QComboBox* outline);

    void setUpMargins();
    void followInstalled();
    void followCaret();
    void survey();
    void markChanges();
    void setFoldLevels();
    const std::vector<FilePart>& parts() const;
    const FilePart* partAtCaret() const;
    int lineOf(std::size_t position) const;

    QComboBox* outline_;
    QTimer surveyTimer_;
    mutable std::optional<std::vector<FilePart>> parts_;
    std::size_t checkedPart_ = 0;
    bool isFollowing_ = false;
    bool wasLoaded_ = true;
};

}  // namespace reprise
