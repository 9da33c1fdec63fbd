#include <QStatusBar>
#include "ide/desktop/browser/browser_panel.h"
#include "ide/desktop/workspace/conflict_dialog.h"
#include "ide/desktop/workspace/versions_dialog.h"
#include "tests/ide/desktop/window.h"

namespace reprise {
namespace {

TEST_F(Window, SavingAsksForANameOnlyTheFirstTime) {
    enter("(DEFINEQ (ONE (LAMBDA NIL 1)))");
    press("Ctrl+S");
    clickButton("Choose a File…");
    chooseFile("mine");
    enter("(DEFINEQ (TWO (LAMBDA NIL 2)))");
    enter("(EDITF ONE (N 0))");
    EXPECT_EQ(rowsOf(the<BrowserPanel>()), "mine.lisp •|ONE •|Not in any file|TWO");
    press("Ctrl+S");
    settle();
    EXPECT_EQ(rowsOf(the<BrowserPanel>()), "mine.lisp|ONE|TWO");
    EXPECT_EQ(readFile("mine.lisp"), "(DEFINEQ (ONE (LAMBDA NIL 1 0)))\n\n(DEFINEQ (TWO (LAMBDA NIL 2)))\n");
}

TEST_F(Window, SavingWritesTheFilesWithoutWaitingForScratchCode) {
    writeFile("kit.lisp", "(defun f () 1)\n");
    enter("(PROGN (LOAD \"kit.lisp\") (EDITF F (R 1 2)) (DEFUN SCRATCH NIL 0))");
    EXPECT_NE(labelsOf(*window.statusBar()).find("1 file not saved"), std::string::npos);
    press("Ctrl+S");
    settle();
    EXPECT_EQ(readFile("kit.lisp"), "(defun f () 2)\n");
    EXPECT_NE(labelsOf(*window.statusBar()).find("Files saved"), std::string::npos);
    clickButton("Not Now");
}

class WindowWithFile : public Window {
protected:
    WindowWithFile() {
        writeFile("kit.lisp", "(defun f () 1)\n(defun g () 1)\n");
        enter("(PROGN (LOAD \"kit.lisp\") (EDITF F (R 1 2)))");
    }
};

TEST_F(WindowWithFile, AChangeOnDiskIsMergedAsOneEvent) {
    writeFile("kit.lisp", "(defun f () 1)\n(defun g () 33)\n");
    ASSERT_TRUE(waitUntil([&] { return transcript().find("Taken from it: G") != std::string::npos; }));
    EXPECT_EQ(enter("(LIST (F) (G))"), "(2 33)");
    enter("UNDO");
    EXPECT_EQ(enter("(LIST (F) (G))"), "(2 1)");
}

TEST_F(WindowWithFile, AConflictIsShownSideBySide) {
    writeFile("kit.lisp", "(defun f () 33)\n(defun g () 33)\n");
    ASSERT_TRUE(waitUntil([&] { return labelsOf(window).find("both here and on disk") != std::string::npos; }));
    press("Ctrl+S");
    ASSERT_TRUE(waitUntil([&] { return window.findChild<ConflictDialog*>() != nullptr; }));
    const auto sides = the<ConflictDialog>().findChildren<StructureText*>();
    EXPECT_EQ(sides[0]->draft().text() + sides[1]->draft().text(), "(defun f () 2)(defun f () 33)");
    clickButton("Keep What Is Here");
    settle();
    EXPECT_EQ(readFile("kit.lisp"), "(defun f () 2)\n(defun g () 33)\n");
}

TEST_F(Window, LoadingALargeFileShowsProgress) {
    std::string text;
    for (int index = 0; index < 3000; ++index)
        text += "(defun f" + std::to_string(index) + " (x) (list x x x x x x))\n";
    writeFile("large.lisp", text);
    std::vector<int> done;
    QObject::connect(&workbench.lisp, &LispLink::progressed, &window, [&](const QString& things, int kilobytes) {
        if (things.endsWith("large.lisp")) done.push_back(kilobytes);
    });
    enter("(LOAD \"large.lisp\")");
    ASSERT_GT(done.size(), 2U);
    EXPECT_EQ(done.back(), static_cast<int>(text.size() / 1024));
    workbench.lisp.disconnect(&window);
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
    EXPECT_EQ(before.draft().text().substr(before.selection().begin), "ADD1 0))))");
    clickButton("Restore");
    EXPECT_EQ(draft(), "(DEFINEQ (ONE (LAMBDA NIL (ADD1 0))))");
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
        EXPECT_EQ(area.currentEditor()->text().draft().text(), "'(DEFINEQ (ONE (LAMBDA NIL 1)))");
        EXPECT_TRUE(window.close());
    }
}

}  // namespace
}  // namespace reprise
