#include "ide/desktop/browser/browser_panel.h"
#include "ide/desktop/masterscope/query_panel.h"
#include "ide/desktop/trace/trace_panel.h"
#include "ide/desktop/trace/tree_canvas.h"
#include "tests/ide/desktop/window.h"

namespace reprise {
namespace {

TEST_F(Window, TheTour) {
    // Load a file as Medley writes it.
    enter(qt(inputForFile("LOAD", SOURCE_FOLDER "/tests/data/TOUR")));
    EXPECT_TRUE(rowsOf(the<BrowserPanel>()).starts_with("TOUR|ACK|FOO|OUTER|MIDDLE|INNER|"))
        << rowsOf(the<BrowserPanel>());

    // Wrap, replace and splice; accept; call.
    clickRow(the<BrowserPanel>(), "FOO");
    clickAt("(PLUS");
    press("Alt+Shift+Up Alt+W");
    type("LIST ");
    clickAt("1)");
    press("Alt+Shift+Up");
    type("(");
    press("Alt+S Alt+Shift+Up");
    type("10");
    EXPECT_EQ(draft(), "(FOO [LAMBDA (X) (LIST (PLUS X 10))])");
    press("Ctrl+Return");
    EXPECT_EQ(enter("(SETQ FIRST (FOO 1))"), "(11)");
    EXPECT_EQ(enter("(SETQ SECOND 2)"), "2");

    // Undo the edit, and leave the later events done.
    enter("undo 2");
    EXPECT_EQ(draft(), "(FOO [LAMBDA (X) (PLUS X 1])");
    EXPECT_EQ(enter("(LIST FIRST SECOND (FOO 1))"), "((11) 2 2)");
    EXPECT_EQ(enter("OUTER((5))"), "(6)");
    EXPECT_EQ(enter("(OUTER STOCK]"), "(2 2 3)");
    press("Ctrl+Z");
    EXPECT_EQ(enter("STOCK"), "(1 2 3)");
    EXPECT_EQ(enter("REDO OUTER"), "(2 2 3)");
    EXPECT_EQ(enter("(read (openstringstream \"(A)\"))"), "(A)");
    EXPECT_TRUE(enter("use print for read").starts_with("{STREAM}"));

    EXPECT_EQ(enter("(cnos 1 2)"), "Corrected CNOS to CONS.\n(1 . 2)");

    // Ask, edit, and see the answer follow.
    EXPECT_EQ(enter("who calls FOO"), "(INNER)");
    EXPECT_EQ(rowsOf(the<QueryPanel>()), "INNER|(FOO (CAR L))");
    clickRow(the<BrowserPanel>(), "MIDDLE");
    clickAt("INNER");
    press("Alt+Shift+Up");
    type("FOO");
    press("Ctrl+Return");
    EXPECT_NE(rowsOf(the<QueryPanel>()).find("MIDDLE|(FOO L)"), std::string::npos);

    press("Ctrl+T");
    type("(ACK 2 3)");
    press("Return");
    EXPECT_TRUE(transcript().ends_with("Traced 44 calls, 10 deep.\n9"));
    EXPECT_TRUE(the<TreeCanvas>().isVisible());
    const CallTree::Node& first = the<TreeCanvas>().tree().nodes.front();
    EXPECT_EQ(first.form.text + first.outcome.text, "(ACK 2 3)→ 9");

    // The window works while a program runs, and stops it.
    letsItRun = true;
    start("(PROG NIL (PRINT (TIMES 111 3)) LP (GO LP))");
    EXPECT_TRUE(waitUntil([&] { return transcript().ends_with("333"); }));
    clickRow(the<BrowserPanel>(), "ACK");
    EXPECT_TRUE(draft().starts_with("(ACK [LAMBDA (M N) (* ; \"Ackermann's function\")"));
    EXPECT_TRUE(workbench.lisp.isBusy());
    letsItRun = false;
    clickButton("Stop");
    EXPECT_TRUE(transcript().ends_with("The program was interrupted."));
    EXPECT_EQ(enter("(ACK 1 1)"), "3");
}

}  // namespace
}  // namespace reprise
