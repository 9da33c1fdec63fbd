// Each widget that sends a name or a path, given one with spaces, quotes, parentheses, % and lower case.
#include <QLineEdit>
#include <QListWidget>

#include "ide/desktop/break/break_panel.h"
#include "ide/desktop/browser/browser_panel.h"
#include "ide/desktop/inspector/inspector_panel.h"
#include "ide/desktop/masterscope/query_panel.h"
#include "ide/desktop/masterscope/rename_dialog.h"
#include "ide/desktop/trace/moment_view.h"
#include "tests/ide/desktop/window.h"

namespace reprise {
namespace {

class AwkwardNames : public Window {
protected:
    /// Not by keys, since the input line would balance them.
    void run(const QString& input) {
        workbench.lisp.submit(input);
        settle();
    }

    void defineProgram() {
        run("(DEFINEQ (" + name + " (LAMBDA (a% b) (LIST a% b))) (TOP (LAMBDA NIL (" + name + " '(x)))))");
    }

    void openEditor() { clickRow(the<BrowserPanel>(), name); }
    bool inspects(const std::string& text) { return labelsOf(the<InspectorPanel>()).starts_with(text + "\n"); }

    const QString name = R"(my% %(odd%)% %"5%%%")";
    const QString path = "it's (a) 5% file";
};

TEST_F(AwkwardNames, AFileIsLoadedAndSaved) {
    const QString quoted = R"(a "b" (c) 5%.lisp)";
    writeFile(quoted.toStdString(), "(DEFINEQ (ONE (LAMBDA NIL 1)))");
    workbench.load(quoted);
    settle();
    EXPECT_NE(transcript().find(R"-(> (LOAD "a %"b%" (c) 5%%.lisp"))-"), std::string::npos) << transcript();
    EXPECT_EQ(enter("(ONE)"), "1");
    run("(DEFINEQ (" + name + " (LAMBDA NIL 2)))");
    chooseFromMenu("Choose a File for New Code…");
    chooseFile(path);
    EXPECT_EQ(readFile(path.toStdString() + ".lisp"), "(DEFINEQ (" + name.toStdString() + " (LAMBDA NIL 2)))\n");

    auto& tree = *the<BrowserPanel>().findChild<QTreeWidget*>();
    QTest::mousePress(tree.viewport(), Qt::LeftButton, {},
                      tree.visualItemRect(tree.topLevelItem(1)->child(0)).center());
    QTest::mouseRelease(tree.viewport(), Qt::LeftButton, {}, tree.visualItemRect(tree.topLevelItem(0)).center());
    settle();
    EXPECT_EQ(tree.topLevelItem(0)->childCount(), 2) << transcript();
}

TEST_F(AwkwardNames, TheNameInARowIsAskedAboutAndRenamed) {
    defineProgram();
    press("Ctrl+3 Tab End Ctrl+U");
    EXPECT_EQ(the<QueryPanel>().findChild<QLineEdit*>()->text().toStdString(), "WHO CALLS '" + name.toStdString());
    EXPECT_TRUE(rowsOf(the<QueryPanel>()).starts_with("TOP|"));
    press("F2");
    EXPECT_EQ(the<RenameDialog>().findChild<QListWidget*>()->count(), 1);
    QTest::keyClicks(the<RenameDialog>().findChild<QLineEdit*>(), "new% %(one%)");
    clickButton("Rename");
    EXPECT_EQ(rowsOf(the<BrowserPanel>()), "Not in any file|TOP|new% %(one%)");
}

TEST_F(AwkwardNames, ABreakpointHoldsAndAVariableIsInspected) {
    defineProgram();
    openEditor();
    press("F9");
    enter("(TOP)");
    ASSERT_EQ(workbench.lisp.breakLevel(), 1) << transcript();
    Q_EMIT the<BreakPanel>().itemActivated(the<BreakPanel>().topLevelItem(0)->child(0), 0);
    settle();
    EXPECT_TRUE(inspects("(x)")) << transcript();
    clickButton("Continue");
    openEditor();
    press("F9");
    EXPECT_EQ(enter("(PROGN (TOP))"), "((x))");
}

TEST_F(AwkwardNames, ATracedCallIsInspectedAndTheTraceSaved) {
    defineProgram();
    run("(TRACEFORM (" + name + " \"a → b\"))");
    clickButton("Save…");
    chooseFile(path);
    EXPECT_NE(readFile(path.toStdString() + ".svg").find("<svg"), std::string::npos);
    auto& stack = *the<MomentView>().findChild<QListWidget*>();
    Q_EMIT stack.itemActivated(stack.item(0));
    settle();
    EXPECT_TRUE(inspects("((" + name.toStdString() + " \"a → b\") (\"a → b\"))")) << transcript();
}

TEST_F(AwkwardNames, ACallGraphIsExported) {
    defineProgram();
    openEditor();
    press("Ctrl+G");
    clickButton("Export…");
    chooseFile(path);
    EXPECT_NE(readFile(path.toStdString() + ".svg").find(">TOP<"), std::string::npos) << transcript();
}

TEST_F(AwkwardNames, ADraftIsEvaluatedSearchedAndRestored) {
    window.openWorkspace("work.reprise");
    defineProgram();
    clickRow(the<BrowserPanel>(), "TOP");
    clickAt("(my");
    press("Ctrl+E");
    EXPECT_TRUE(transcript().ends_with("\n((x))")) << transcript();
    openEditor();
    press("Ctrl+F");
    type("a% b");
    press("Tab");
    type("c%%2");
    clickButton("Replace All");
    EXPECT_TRUE(draft().ends_with(" (LAMBDA (c%%2) (LIST c%%2))))")) << draft();
    press("Ctrl+Return Ctrl+Shift+H");
    clickButton("Restore");
    EXPECT_TRUE(draft().ends_with(" (LAMBDA (a% b) (LIST a% b))))")) << draft();
}

}  // namespace
}  // namespace reprise
