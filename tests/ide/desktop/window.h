#pragma once

#include <gtest/gtest.h>

#include <QTest>
#include <QTreeWidget>

#include "ide/desktop/editor/editor_area.h"
#include "ide/desktop/editor/editor_tab.h"
#include "ide/desktop/editor/structure_text.h"
#include "ide/desktop/main_window.h"
#include "tests/support/lisp.h"

namespace reprise {

/// The real window, driven by keys and clicks. Each of them waits until Lisp has done what it asked.
class Window : public testing::Test {
protected:
    Window();

    template <class Widget>
    Widget& the() {
        return *window.findChild<Widget*>();
    }

    /// Only a test that is going to fail waits this long, however busy the machine.
    static constexpr int mostMilliseconds = 120'000;
    static bool waitUntil(const std::function<bool()>& holds) { return QTest::qWaitFor(holds, mostMilliseconds); }

    /// Also waits for the running event, unless `letsItRun`.
    void settle();
    bool letsItRun = false;

    /// These two go to the widget with the focus.
    void type(const QString& text);
    void press(const QString& keys);

    void click(QWidget& widget, QPoint point);
    void clickButton(const QString& title);
    void clickRow(QWidget& panel, const QString& text);
    void chooseFromMenu(const QString& title);
    void chooseFile(const QString& path);

    /// Types an input in the executive, and waits for nothing.
    void start(const QString& input);

    /// Returns what the transcript shows after the input.
    std::string enter(const QString& input);
    std::string transcript();

    /// The visible rows of a panel's tree, joined by bars.
    static std::string rowsOf(QWidget& panel);
    static std::string labelsOf(QWidget& panel);

    EditorTab& tab() { return *the<EditorArea>().currentEditor(); }
    StructureText& editor() { return tab().text(); }
    std::string draft() { return editor().text().simplified().toStdString(); }
    std::string selected() { return editor().selectedText().simplified().toStdString(); }

    /// Clicks at the start of that text in the editor.
    void clickAt(const std::string& text);

    ScratchFolder folder;
    Workbench workbench;
    MainWindow window{workbench};
};

}  // namespace reprise
