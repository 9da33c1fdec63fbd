#include "ide/desktop/browser/browser_panel.h"
#include "ide/desktop/workspace/versions_dialog.h"
#include "tests/ide/desktop/window.h"

namespace reprise {
namespace {

TEST_F(Window, SavingAsksForANameOnlyTheFirstTime) {
    enter("(DEFINEQ (ONE (LAMBDA NIL 1)))");
    press("Ctrl+S");
    chooseFile("mine");
    enter("(DEFINEQ (TWO (LAMBDA NIL 2)))");
    enter("(EDITF ONE (N 0))");
    EXPECT_EQ(rowsOf(the<BrowserPanel>()), "mine.lisp •|ONE •|Not in any file|TWO");
    press("Ctrl+S");
    settle();
    EXPECT_EQ(rowsOf(the<BrowserPanel>()), "mine.lisp|ONE|TWO");
    EXPECT_EQ(readFile("mine.lisp"), "(DEFINEQ (ONE (LAMBDA NIL 1 0)))\n\n(DEFINEQ (TWO (LAMBDA NIL 2)))\n");
}

TEST_F(Window, ADefinitionIsDraggedToAnotherFile) {
    enter(
        "(PROGN (DEFINEQ (ONE (LAMBDA NIL 1)) (TWO (LAMBDA NIL 2))) (ADDTOFILE 'ONE 'FNS \"a.lisp\") (ADDTOFILE 'TWO "
        "'FNS \"b.lisp\"))");
    auto& tree = *the<BrowserPanel>().findChild<QTreeWidget*>();
    QTest::mousePress(tree.viewport(), Qt::LeftButton, {},
                      tree.visualItemRect(tree.topLevelItem(0)->child(0)).center());
    QTest::mouseRelease(tree.viewport(), Qt::LeftButton, {}, tree.visualItemRect(tree.topLevelItem(1)).center());
    settle();
    EXPECT_EQ(enter("(WHEREIS 'ONE)"), "(B)");
}

TEST_F(Window, AVersionIsComparedAndRestored) {
    window.openWorkspace("work.reprise");
    enter("(DEFINEQ (ONE (LAMBDA NIL (ADD1 0))))");
    enter("(EDITF ONE (R ADD1 SUB1))");
    enter("(EDITF ONE)");
    press("Ctrl+Shift+H");
    auto& before = *the<VersionsDialog>().findChild<StructureText*>();
    EXPECT_EQ(before.draft().text().substr(before.selection().begin), "ADD1 0))");
    clickButton("Restore");
    EXPECT_EQ(draft(), "(LAMBDA NIL (ADD1 0))");
}

TEST(Restarting, BringsBackTabsAndDrafts) {
    const ScratchFolder folder;
    for (const bool isFirst : {true, false}) {
        Workbench workbench;
        workbench.lisp.patience = std::chrono::minutes(2);
        MainWindow window(workbench);
        window.openWorkspace("work.reprise");
        window.show();
        for (const char* input : {"NIL", "(DEFINEQ (ONE (LAMBDA NIL 1)))", "(EDITF ONE)"}) {
            ASSERT_TRUE(QTest::qWaitFor([&] { return !workbench.lisp.isBusy(); }, 120'000));
            if (isFirst) workbench.lisp.submit(input);
        }
        auto& area = *window.findChild<EditorArea*>();
        ASSERT_TRUE(
            QTest::qWaitFor([&] { return area.currentEditor() != nullptr && !workbench.lisp.isBusy(); }, 120'000));
        if (isFirst) QTest::keyClicks(&area.currentEditor()->text(), "'");
        EXPECT_EQ(area.currentEditor()->text().draft().text(), "'(LAMBDA NIL 1)");
        EXPECT_TRUE(window.close());
    }
}

}  // namespace
}  // namespace reprise
