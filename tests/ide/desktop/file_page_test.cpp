#include "ide/desktop/editor/file_page.h"

#include <QApplication>
#include <QComboBox>
#include <QDropEvent>
#include <QInputDialog>
#include <QMimeData>
#include <QTabBar>

#include <QDir>
#include <QLineEdit>
#include <QSignalSpy>
#include "ide/desktop/browser/folder_panel.h"
#include "ide/desktop/trace/trace_panel.h"
#include "tests/ide/desktop/window.h"

namespace reprise {
namespace {

class Files : public Window {
protected:
    void typeLines(const QString& text) {
        for (const QString& line : text.split('\n')) {
            type(line);
            press("Return");
        }
    }

    void open(const std::string& text) {
        writeFile("a.lisp", text);
        workbench.open("a.lisp");
        settle();
        settle();
    }

    void find(const QString& pattern) {
        press("Ctrl+F Ctrl+A");
        type(pattern);
        press("Return Escape");
    }

    std::string text() { return editor().draft().text(); }
    FilePage& page() { return the<FilePage>(); }
};

TEST_F(Files, AProgramIsWrittenRunRearrangedAndSavedByKeysAlone) {
    press("Ctrl+Shift+N");
    chooseFile("sums.lisp");
    settle();
    typeLines(
        ";; Sums (of squares)\n\n(defun total (l) ; \"all\" of them\n(cond ((null l) 0)\n;; one more :)\n"
        "(t (plus (times (car l) (car l)))\n(total (cdr l)))))\n");
    type("(total '(1 2 3))");
    press("Ctrl+S");
    const std::string written =
        ";; Sums (of squares)\n\n(defun total (l) ; \"all\" of them\n  (cond ((null l) 0)\n        ;; one more :)\n"
        "        (t (plus (times (car l) (car l)))\n         (total (cdr l)))))\n\n(total '(1 2 3))";
    ASSERT_EQ(readFile("sums.lisp"), written);
    press("Ctrl+E");
    EXPECT_NE(labelsOf(editor()).find("⇒ 0"), std::string::npos) << labelsOf(editor());

    find("(plus --)");
    press("Alt+L");
    find("(times --)");
    press("Alt+X");
    type("square-first");
    press("Return Ctrl+S Ctrl+End Ctrl+E");
    EXPECT_NE(labelsOf(editor()).find("⇒ 14"), std::string::npos) << transcript();
    EXPECT_EQ(
        readFile("sums.lisp"),
        ";; Sums (of squares)\n\n(defun total (l) ; \"all\" of them\n  (cond ((null l) 0)\n        ;; one more :)\n"
        "        (t (plus (square-first l)\n                 (total (cdr l))))))\n\n(defun square-first (l)\n  (times "
        "(car l) (car l)))\n\n(total '(1 2 3))");
    enter("undo revisefile");
    EXPECT_EQ(text(), written);
}

TEST_F(Files, ChangedFormsAreMarkedAndAcceptedOneByOne) {
    open("(defun f ()\n  1)\n\n(defun g () 2)\n\n(defun h () 3)\n");
    for (const char* digit : {"1", "3"}) {
        clickAt(digit);
        type("9");
    }
    EXPECT_TRUE(waitUntil([&] { return page().markedLines() == std::vector{0, 1, 5}; }));
    press("Ctrl+Return");
    EXPECT_EQ(page().markedLines(), (std::vector{0, 1}));
    EXPECT_EQ(enter("(list (f) (h))"), "(1 93)");
    enter("(editf g (r 2 22))");
    EXPECT_EQ(text(), "(defun f ()\n  91)\n\n(defun g () 22)\n\n(defun h () 93)\n");
}

TEST_F(Files, AFunctionsTabAndItsFileAreViewsOfOneDraft) {
    open("(defun f () 1)\n\n; two\n(defun g () 2)\n");
    enter("(editf g)");
    EXPECT_EQ(text(), "; two\n(defun g () 2)");
    EditorTab& function = tab();
    clickAt("2");
    type("4");
    press("Ctrl+\\ Alt+O");
    ASSERT_EQ(&tab(), &page());
    EXPECT_TRUE(function.isVisible());
    clickAt("1");
    type("11");
    clickAt("42");
    type("1");
    EXPECT_EQ(text(), "(defun f () 111)\n\n; two\n(defun g () 142)\n");
    EXPECT_EQ(function.text().draft().text(), "; two\n(defun g () 142)");
    press("Alt+O Ctrl+Return");
    EXPECT_EQ(enter("(list (f) (g))"), "(1 142)");
    enter("rename the function g to h");
    settle();
    EXPECT_EQ(function.title(), "H");
    EXPECT_EQ(page().text().draft().text(), "(defun f () 111)\n\n; two\n(defun h () 142)\n");
}

TEST_F(Files, AChangeFromElsewhereInTheSamePlaceIsOffered) {
    open("(defun f () (list 1))\n");
    clickAt("1");
    type("2");
    enter("(editf f (r 1 7))");
    EXPECT_EQ(text(), "(defun f () (list 21))\n");
    press("Ctrl+2 Ctrl+S");
    EXPECT_EQ(readFile("a.lisp"), "(defun f () (list 1))\n");
    clickButton("Take the Change");
    EXPECT_EQ(text(), "(defun f () (list 7))\n");
    clickAt("))");
    type(" 5");
    enter("(editf f 3 (n 6))");
    EXPECT_TRUE(tab().file()->isContested());
}

TEST_F(Files, LinesAddedOnDiskDoNotJoinAnUnfinishedComment) {
    open("(defun f () 1)\n");
    press("Ctrl+End");
    type("; later");
    writeFile("a.lisp", "(defun f () 1)\n(defun g () 2)\n");
    enter("(mergefiles)");
    EXPECT_EQ(text(), "(defun f () 1)\n(defun g () 2)\n; later");
}

TEST_F(Files, RenamingOffersToReachTheDraft) {
    open("(defun f () 1)\n(defun g () (f))\n");
    press("Ctrl+End");
    type("(print (f))");
    enter("rename the function f to one");
    clickButton("Change It There Too");
    EXPECT_EQ(text(), "(defun one () 1)\n(defun g () (one))\n(print (one))");
}

TEST_F(Files, InAMedleyFileNewFunctionsAreEntriesAndCommentsAreLists) {
    const std::string header = "(DEFINE-FILE-INFO :PACKAGE \"INTERLISP\" :READTABLE \"XCL\" :BASE 10)\n";
    open(header + "(RPAQQ ACOMS ((FNS F)))\n(DEFINEQ\n\n(F\n  (LAMBDA (X)\n    (PLUS X (TIMES X 2))))\n)\nSTOP\n");
    clickAt("(PLUS");
    typeLines("; note");
    clickAt("IMES");
    press("Alt+X");
    type("TWICE");
    press("Return Ctrl+End Ctrl+N");
    type("NEW");
    press("Tab Tab");
    type("1");
    press("Ctrl+S");
    EXPECT_EQ(readFile("a.lisp"),
              header +
                  "(RPAQQ ACOMS ((FNS F TWICE NEW)))\n(DEFINEQ\n\n(F\n  (LAMBDA (X)\n    (* \\; \"note\")\n    (PLUS X "
                  "(TWICE X))))\n\n"
                  "(TWICE\n  (LAMBDA (X)\n    (TIMES X 2)))\n\n(NEW\n  (LAMBDA ()\n    1))\n)\nSTOP\n");
}

TEST_F(Files, AFormIsCommentedOutAndIn) {
    const std::string program = "(defun f (y) ; why\n  (list y\n        y))\n";
    open(program);
    press("Ctrl+/");
    EXPECT_EQ(text(), "; (defun f (y) ; why\n;   (list y\n;         y))\n");
    press("Down End Ctrl+/");
    EXPECT_EQ(text(), program);
    clickAt("y\n     ");
    press("Ctrl+/ Ctrl+Return");
    EXPECT_EQ(enter("(f 1)"), "(1)");
}

TEST_F(Files, ANewFunctionDoesNotReplaceAnOldOne) {
    enter("(defun one () 1)");
    press("Ctrl+N");
    type("one");
    press("Ctrl+Return");
    EXPECT_NE(labelsOf(tab()).find("ONE is already defined"), std::string::npos);
    EXPECT_EQ(enter("(one)"), "1");
}

TEST_F(Files, ClosingATabLeavesTheFocusOnItsSide) {
    open("(defun f () 1)\n(defun g () 2)\n");
    enter("(editf f)");
    press("Ctrl+\\");
    enter("(editf g)");
    press("Ctrl+W");
    EXPECT_EQ(tab().title(), "F");
    EXPECT_TRUE(editor().hasFocus());
}

TEST_F(Files, ANameThatIsOnlyInTheDraftIsNotRenamedInVain) {
    open("");
    type("(defun fresh");
    const QSignalSpy remarks(&workbench, &Workbench::remarked);
    press("F2");
    EXPECT_TRUE(remarks.contains(QVariantList{"FRESH is only in the draft. Accept it, and then rename it."}));
}

TEST_F(Files, AContestIsPartOfWhatIsSaved) {
    open("(defun f () 1)\n");
    clickAt("1");
    type("2");
    enter("(editf f (r 1 7))");
    QJsonObject state;
    the<EditorArea>().saveIn(state);
    tab().file()->takeTheirs();
    the<EditorArea>().restore(state);
    settle();
    EXPECT_TRUE(tab().file()->isContested());
    EXPECT_EQ(text(), "(defun f () 21)\n");
}

TEST_F(Files, FormsFoldAndTheOutlineLeadsToThem) {
    open("(defun f ()\n  1)\n(print 0)\n(defun g ()\n  2)\n");
    press("Ctrl+]");
    EXPECT_EQ(editor().contractedFolds(), (QList<int>{0, 3}));
    press("Ctrl+[");
    EXPECT_EQ(editor().contractedFolds(), QList<int>{3});
    auto& outline = *page().findChild<QComboBox*>();
    ASSERT_EQ(outline.count(), 2);
    Q_EMIT outline.activated(1);
    EXPECT_EQ(tab().item().name, "G");
}

TEST_F(Files, ANewFunctionStartsFromATemplateWithBlanks) {
    press("Ctrl+N");
    EXPECT_EQ(selected(), "name");
    for (const char* blank : {"square", "n"}) {
        type(blank);
        press("Tab");
    }
    type("(times n m)");
    ASSERT_TRUE(waitUntil([&] { return editor().warningAt(text().find(" m") + 1) != nullptr; }));
    press("Left Alt+Return Ctrl+Return");
    EXPECT_EQ(tab().title(), "SQUARE");
    clickAt("n m");
    press("F2");
    the<QInputDialog>().setTextValue("side");
    the<QInputDialog>().accept();
    EXPECT_EQ(text(), "(defun square (side m)\n  (times side m))");
}

TEST_F(Files, AFolderIsListedIndexedAndSearched) {
    QDir().mkpath("kit/lib");
    writeFile("kit/a.lisp", "(defun f (x)\n  (g (car x))) ; CAR\n");
    writeFile("kit/lib/b.lisp", "(defun g (y) (cdr y))\n");
    writeFile("kit/notes.txt", "car");
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(QDir("kit").absolutePath())});
    QDragEnterEvent entering({5, 5}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent drop({5, 5}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(&window, &entering);
    QApplication::sendEvent(&window, &drop);
    settle();
    EXPECT_EQ(rowsOf(the<FolderPanel>()), "a.lisp|lib|b.lisp");
    EXPECT_TRUE(enter("who calls g").ends_with("(F)"));
    press("Ctrl+Shift+F");
    type("car");
    press("Return");
    EXPECT_EQ(rowsOf(the<FolderPanel>()), "a.lisp|2: (g (car x))) ; CAR|2: (g (car x))) ; CAR");
    press("Ctrl+Shift+F");
    the<FolderPanel>().findChild<QLineEdit*>()->clear();
    type("(cdr &)");
    press("Return Return");
    EXPECT_EQ(tab().title(), "b.lisp");
    EXPECT_EQ(selected(), "(cdr y)");
}

TEST_F(Files, ATabIsDraggedBelowAndATraceOpensBesideWhenThereIsRoom) {
    open("(defun f (n) (if (zerop n) 0 (f (sub1 n))))\n(f 2)\n");
    auto& area = the<EditorArea>();
    const QList<QTabBar*> bars = area.findChildren<QTabBar*>();
    QTabBar& bar = **std::ranges::find_if(bars, &QTabBar::isVisible);
    QTest::mousePress(&bar, Qt::LeftButton, {}, bar.tabRect(1).center());
    QTest::mouseRelease(&bar, Qt::LeftButton, {}, {100, area.height() - 20});
    ASSERT_TRUE(waitUntil([&] { return area.isSplit(); }));
    EXPECT_EQ(area.orientation(), Qt::Vertical);
    press("Ctrl+Alt+J Ctrl+B");
    clickAt("(f 2)");
    press("Ctrl+Shift+E");
    EXPECT_EQ(area.orientation(), Qt::Horizontal);
    EXPECT_TRUE(page().isVisible() && the<TracePanel>().isVisible());
}

TEST(Restarting, BringsBackAFilesDraftAndTheArrangement) {
    const ScratchFolder folder;
    writeFile("a.lisp", "(defun f () 1)\n");
    for (const bool isFirst : {true, false}) {
        Workbench workbench;
        workbench.lisp.patience = hangLimit;
        MainWindow window(workbench);
        window.openWorkspace("work.reprise");
        window.show();
        auto& area = *window.findChild<EditorArea*>();
        const auto waitFor = [](const std::function<bool()>& holds) { ASSERT_TRUE(QTest::qWaitFor(holds, 120'000)); };
        if (isFirst) {
            workbench.open("a.lisp");
            waitFor([&] { return area.currentEditor() != nullptr; });
            QTest::keyClicks(&area.currentEditor()->text(), "; top");
            workbench.lisp.submit("(EDITF F)");
            waitFor([&] { return area.pages().size() == 3; });
            area.split(Qt::Vertical);
        }
        waitFor([&] { return area.isSplit() && area.orientation() == Qt::Vertical && !workbench.lisp.isBusy(); });
        EXPECT_EQ(area.findChild<FilePage*>()->text().draft().text(), "; top\n(defun f () 1)\n");
        EXPECT_TRUE(window.close());
    }
}

}  // namespace
}  // namespace reprise
