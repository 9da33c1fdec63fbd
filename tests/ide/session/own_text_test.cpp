#include <gtest/gtest.h>

#include "ide/session/drafts/draft_renaming.h"
#include "tests/support/lisp.h"

namespace reprise {
namespace {

class OwnText : public testing::Test {
protected:
    std::string textOf(const std::string& name, Item::Kind kind = Item::Kind::Function) {
        std::string text;
        lisp.with([&](Session& session) { text = session.sourceOf({kind, name}).text; });
        return text;
    }

    Source file(const std::string& path) {
        Source source;
        lisp.with([&](Session& session) { source = session.textOfFile(path); });
        return source;
    }

    /// Returns the error, if there is one.
    std::string revise(const std::string& path, const std::string& old, const std::string& fresh, bool saves = false) {
        const Source source = file(path);
        const std::string text = std::string(source.text).replace(source.text.find(old), old.size(), fresh);
        Reply reply;
        lisp.with([&](Session& session) { reply = session.revise({source.file, source.text, text, saves}, "edit"); });
        return reply.error.value_or("");
    }

    void load(const std::string& path, const std::string& bytes) {
        writeFile(path, bytes);
        ASSERT_FALSE(lisp.submit(inputForFile("LOAD", path)).error);
    }

    /// Each message, with the text that its repair gives.
    std::string mistakesIn(const std::string& text) {
        std::string all;
        lisp.with([&](Session& session) {
            for (const DraftWarning& warning : session.checkDraft({text}, {})) {
                const TextEdit edit = warning.repair ? repaired(Draft(text), *warning.repair) : TextEdit();
                all += warning.message + " " +
                       std::string(text).replace(edit.span.begin, edit.span.end - edit.span.begin, edit.replacement) +
                       "\n";
            }
        });
        return all;
    }

    std::string renamedIn(const std::string& text, const Path& path, const std::string& name) {
        std::optional<LocalVariable> variable;
        lisp.with([&](Session& session) { variable = session.localVariableAt({text}, path); });
        if (!variable || !variable->obstacle.empty()) return variable ? variable->obstacle : "not local";
        const TextEdit edit = renamed(Draft(text), *variable, name);
        return edit.remark.empty()
                   ? std::string(text).replace(edit.span.begin, edit.span.end - edit.span.begin, edit.replacement)
                   : edit.remark;
    }

    Lisp lisp{DwimMode::Trust};
};

TEST_F(OwnText, OfTheExecutiveOutlastsEditsRepairsRenamingAndUndo) {
    lisp("(defun twice (x) ; doubles\n   (plsu x   x))");
    lisp("(twice 1)");
    lisp("(editf twice (r x n))");
    lisp("rename the function twice to double");
    EXPECT_EQ(textOf("DOUBLE"), "(defun double (n) ; doubles\n   (plus n   n))");
    lisp("undo");
    EXPECT_EQ(textOf("TWICE"), "(defun twice (n) ; doubles\n   (plus n   n))");
    lisp("(putd 'twice '(lambda (y) y))");
    EXPECT_EQ(textOf("TWICE"), "(LAMBDA (Y) Y)");
    lisp("(defmacro m (a) ; quoted\n `',a)");
    EXPECT_EQ(textOf("M", Item::Kind::Macro), "(defmacro m (a) ; quoted\n `',a)");
}

TEST_F(OwnText, IsInEachVersionAndInTheWorkspace) {
    lisp.open("work.reprise");
    lisp("(defun f () 1) ; first");
    lisp.with([](Session& session) { session.accept({Item::Kind::Function, "F"}, {"(defun f () 1) ; second"}); });
    lisp("(editf f (r 1 2))");
    lisp.with([](Session& session) {
        const Comparison versions = session.compareWithLatest({Item::Kind::Function, "F"}, 1);
        EXPECT_EQ(versions.before.text + versions.after.text, "(defun f () 1) ; first(defun f () 2) ; second");
    });
    lisp("(restoreversion 'f 1)");
    EXPECT_EQ(textOf("F"), "(defun f () 1) ; first");
}

TEST_F(OwnText, OfAFileIsAcceptedByFormAndSavedAsItWasTyped) {
    load("a.lisp", "(setq n 0)\r\n;; one\r\n(defun f () (list 1))\r\n(setq n (add1 n))\r\n(defun g () 2)\r\n");
    lisp("(setq body (caddr (getd 'f)))");
    EXPECT_EQ(textOf("F"), ";; one\n(defun f () (list 1))");
    EXPECT_EQ(revise("a.lisp", "(list 1))", "(list 1)\n  ; é\n  3)"), "");
    EXPECT_EQ(revise("a.lisp", "(defun g () 2)", "(defun h () 4)"), "");
    EXPECT_EQ(lisp("(list (f) (getd 'g) (h) n (eq body (caddr (getd 'f))))"), "(3 NIL 4 1 T)");
    lisp("(savefiles)");
    EXPECT_EQ(
        readFile("a.lisp"),
        "(setq n 0)\r\n;; one\r\n(defun f () (list 1)\r\n  ; é\r\n  3)\r\n(setq n (add1 n))\r\n(defun h () 4)\r\n");
    EXPECT_EQ(lisp("(filechanges 'a)"), "NIL");
}

TEST_F(OwnText, AnEarlierRevisionIsUndoneFromUnderALaterOneAndASave) {
    load("a.lisp", "(defun f () 1)\n(defun g () 2)\n");
    revise("a.lisp", "1)", "11) ; mine");
    revise("a.lisp", "2)", "22) ; later", true);
    lisp("undo 2");
    EXPECT_EQ(lisp("(list (f) (g))"), "(1 22)");
    lisp("(savefiles)");
    EXPECT_EQ(readFile("a.lisp"), "(defun f () 1)\n(defun g () 22) ; later\n");
}

TEST_F(OwnText, AnUnsavedCommentIsMergedWithWhatChangesOnDisk) {
    load("a.lisp", "(defun f () 1)\n(defun g () 2)\n(defun h () 3)\n");
    revise("a.lisp", "1)", "1) ; mine");
    EXPECT_EQ(lisp("(filechanges 'a)"), "((TEXT))");
    writeFile("a.lisp", "(defun f () 1)\n(defun g () 22)\n(defun h () 3)\n");
    lisp("(savefiles)");
    EXPECT_EQ(readFile("a.lisp"), "(defun f () 1) ; mine\n(defun g () 22)\n(defun h () 3)\n");
    revise("a.lisp", "3)", "33)");
    writeFile("a.lisp", "(defun f () 1) ; mine\n(defun g () 22)\n(defun h () 333)\n");
    EXPECT_NE(lisp("(savefiles)").find("H has changed both there and here"), std::string::npos);
}

TEST_F(OwnText, AFileWithAHeaderIsShownWithoutFontsAndKeepsThem) {
    load("KIT",
         "(FILECREATED \" 1-Jan-90 00:00:00\" KIT)\n(RPAQQ KITCOMS ((FNS F)))\n(DEFINEQ\n\n(\x06\x04"
         "F\x06\x01\n  [LAMBDA (X)\n    (\x06\x02G\x06\x01 X 1])\n)\nSTOP\n");
    EXPECT_EQ(textOf("F"), "(F\n  [LAMBDA (X)\n    (G X 1])");
    EXPECT_EQ(revise("KIT", "1])", "2])\n\n(G\n  (LAMBDA (A B) B))", true), "");
    EXPECT_EQ(lisp("(LIST (F 0) KITCOMS)"), "(2 ((FNS F G)))");
    EXPECT_NE(
        readFile("KIT").find("(\x06\x04"
                             "F\x06\x01\n  [LAMBDA (X)\n    (\x06\x02G\x06\x01 X 2])\n\n(G\n  (LAMBDA (A B) B))\n)"),
        std::string::npos)
        << readFile("KIT");
}

TEST_F(OwnText, AnUnsavedCommentOutlastsAChangeOfItsFunctionOnDisk) {
    load("a.lisp", "(defun f ()\n  ; one\n  1)\n");
    revise("a.lisp", "one", "one, mine");
    writeFile("a.lisp", "(defun f ()\n  ; one\n  2)\n");
    lisp("(savefiles)");
    EXPECT_EQ(readFile("a.lisp"), "(defun f ()\n  ; one, mine\n  2)\n");
}

TEST_F(OwnText, WhatWouldNotMeanWhatItSeemsToIsRefused) {
    load("a.lisp", "(DEFINEQ (F NIL 1))\nSTOP\n");
    EXPECT_NE(revise("a.lisp", "STOP", "STOP (DEFUN G NIL 2)").find("after STOP"), std::string::npos);
    EXPECT_NE(revise("a.lisp", "1)", "1) (DEFUN G NIL 2)").find("would redefine DEFUN"), std::string::npos);
}

TEST_F(OwnText, AnEntryIsToldFromACallOfItsFunction) {
    load("a.lisp", "(DEFINEQ\n (F NIL 1) ; one\n (G NIL 2))\n(F)\n");
    EXPECT_EQ(textOf("F"), " (F NIL 1) ; one");
}

TEST_F(OwnText, AVariableThatTheCommandsListTwiceIsLeftAsItIs) {
    const std::string values = "(RPAQ V 'A)\n(RPAQQ V B)\nSTOP\n";
    load("KIT",
         "(FILECREATED \" 1-Jan-90 00:00:00\" KIT)\n(RPAQQ KITCOMS ((FNS F) (VARS (V 'A)) (VARS V)))\n(DEFINEQ (F NIL "
         "11))\n" +
             values);
    EXPECT_EQ(lisp("(FILECHANGES 'KIT)"), "NIL");
    EXPECT_EQ(revise("KIT", "11", "22", true), "");
    EXPECT_TRUE(readFile("KIT").ends_with("22))\n" + values)) << readFile("KIT");
}

TEST_F(OwnText, AFileThatIsNotLoadedIsSavedWithoutRunningIt) {
    writeFile("a.lisp", "(setq n 1)\n");
    EXPECT_EQ(revise("a.lisp", "1", "2", true), "");
    EXPECT_EQ(readFile("a.lisp") + lisp("(boundp 'n)"), "(setq n 2)\nNIL");
}

TEST_F(OwnText, AFormThatFailsIsNamedAndTheRestIsAccepted) {
    load("a.lisp", "(defun f () 1)\n");
    EXPECT_NE(revise("a.lisp", "1)", "2)\n(error \"no\")").find("a.lisp:2:1"), std::string::npos);
    EXPECT_EQ(lisp("(f)"), "2");
    EXPECT_NE(revise("a.lisp", "2)", "(3)"), "");
    EXPECT_EQ(file("a.lisp").text, "(defun f () 2)\n(error \"no\")\n");
}

TEST_F(OwnText, MistakesComeWithTheirRepairs) {
    EXPECT_EQ(mistakesIn("(defun f (items) (cons items itms))"),
              "ITMS is not bound here, and has no value. Did you mean ITEMS? (defun f (items) (cons items items))\n");
    EXPECT_EQ(mistakesIn("(defun f (a) (cons a zork))"),
              "ZORK is not bound here, and has no value. (defun f (a zork) (cons a zork))\n");
    EXPECT_EQ(mistakesIn("(defun f (a b) (f (car a b)))"),
              "F takes 2 arguments, and is given 1. (defun f (a b) (f (car a b) nil))\nCAR takes 1 argument, and is "
              "given 2. (defun f (a b) (f (car a)))\n");
    EXPECT_EQ(mistakesIn("(defun f (a b) (let ((c 1) (d 2)) (list b d)))"),
              "A is never used. (defun f (ignored-a b) (let ((c 1) (d 2)) (list b d)))\nC is never used. (defun f (a "
              "b) (let ((d 2)) (list b d)))\n");
    EXPECT_TRUE(mistakesIn("(car 1 2 ; keep\n 3)").ends_with("(car 1 ; keep\n       )\n"));
    lisp("(defun g () depth)");
    EXPECT_EQ(mistakesIn("(defun f (n m depth) (list n-1 (* m 2) (g) (for i to 3 collect 0)))"), "");
}

TEST_F(OwnText, ALocalVariableIsRenamedOnlyWhereItIsMeant) {
    const std::string text = "(defun f (x y) ; x\n  (list 'x x-1 (let ((x x)) x) y))";
    EXPECT_EQ(renamedIn(text, {0, 2, 0}, "n"), "(defun f (n y) ; x\n  (list 'x n-1 (let ((x n)) x) y))");
    EXPECT_EQ(renamedIn(text, {0, 2, 0}, "y"), "y already means something in this function.");
    EXPECT_EQ(renamedIn(text, {0, 3, 0}, "n"), "not local");
    lisp("(defun g () y)");
    EXPECT_EQ(renamedIn(text, {0, 2, 1}, "n"), "G uses Y freely, and may get it from here.");
}

TEST_F(OwnText, ASummaryHasArgumentsFirstCommentAndCallers) {
    load("a.lisp", ";; Adds one,\n;; slowly.\n(defun f (x) (add1 x)) ; not this\n(defun g () (f 1))\n");
    lisp.with([](Session& session) { EXPECT_EQ(session.summaryOf("F"), "(F X)\nAdds one, slowly.\nCalled by G."); });
}

TEST_F(OwnText, ATemplateFollowsTheLatestStyle) {
    const auto fresh = [&] { return textOf("NEW"); };
    EXPECT_EQ(fresh(), "(defun new (args)\n  body)");
    lisp("(DEFINEQ (F (LAMBDA NIL 1)))");
    EXPECT_EQ(fresh(), "(DEFINEQ (NEW\n  (LAMBDA (ARGS)\n    BODY)))");
    load("a.lisp", "(de g () 1)\n");
    EXPECT_EQ(fresh(), "(de new (args)\n  body)");
}

TEST_F(OwnText, AnEditorCommandTakesANumberOnlyIfItChangesSomething) {
    lisp.with([](Session& session) {
        EXPECT_EQ(session.runEditorCommands({"(A B)"}, {0}, "(R A C) P").first.event, 0);
        EXPECT_EQ(session.runEditorCommands({"(A B)"}, {0}, "(E (SETQ V 1))").first.event, 1);
    });
}

}  // namespace
}  // namespace reprise
