#pragma once

#include <QTimer>
#include <QWidget>

#include "ide/desktop/common/workbench.h"

class QLabel;
class QLineEdit;
class QPushButton;

namespace reprise {

class Breadcrumb;
class BreakpointMargin;
class FindBar;
class LispText;
class NoticeBar;
class StructureText;

/// The draft of one function, variable, record, macro or property list, kept in step with what is installed.
class EditorTab : public QWidget {
    Q_OBJECT

public:
    EditorTab(Workbench& workbench, Item item, const Source& source);

    const Item& item() const { return item_; }
    StructureText& text() { return *text_; }
    QString title() const;
    bool hasDraft() const;

    /// Installs the draft, as one event.
    void accept(const std::function<void()>& then = {});
    void revert();

    /// Runs the editor command of that name on the current expression.
    void transform(const std::string& command) { edit(request::EditCommand{command}); }
    void wrap();
    void evaluate();
    void trace();
    void showTranslation();
    void showVersions() { Q_EMIT workbench_.versionsWanted(item_); }
    void toggleBreakpoint();
    void find();

    /// Puts the focus in the command line, with that text and that part of it selected.
    void offerCommand(const QString& command = {}, const QString& selected = {});

Q_SIGNALS:
    void titleChanged();

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// What becomes of the current expression after editor commands.
    enum class Marking : std::uint8_t { Selected, CaretBefore };

    void arrange();
    void connectText();

    void edit(const EditRequest& request);

    /// Returns the error, if there was one.
    std::optional<std::string> tryEdit(const EditRequest& request, Marking marking);
    void take(const DraftResult& result, Marking marking);
    void runCommandLine();
    void follow(const Source& source);
    void refresh();
    void check();
    void showPlace();
    void showAside(const QString& words);
    QString currentExpression() const;

    Workbench& workbench_;
    Item item_;
    Source installed_;
    QString usage_;
    QTimer checkTimer_;
    StructureText* text_;
    Breadcrumb* breadcrumb_;
    QPushButton* accept_;
    NoticeBar* notice_;
    FindBar* findBar_;
    LispText* aside_;
    QLineEdit* commandLine_;
    QLabel* tip_;
    BreakpointMargin* margin_ = nullptr;  ///< Only functions have one.
};

}  // namespace reprise
