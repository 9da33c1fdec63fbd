#include <gtest/gtest.h>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

bool holds(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

TEST(MakeFile, AnyRouteMarksAFileAndUndoingClearsTheMark) {
    Lisp lisp;
    lisp(inputForFile("LOAD", SOURCE_FOLDER "/tests/data/TOUR"));
    EXPECT_EQ(lisp("(FILECHANGES 'TOUR)"), "NIL");
    lisp("(PROGN (RPLACA (CADDR (GETD 'FOO)) 'TIMES) (OUTER STOCK) (NCONC1 STOCK 4))");
    EXPECT_EQ(lisp("(FILECHANGES 'TOUR)"), "((FNS FOO) (VARS STOCK))");
    lisp("UNDO");
    EXPECT_EQ(lisp("(FILECHANGES 'TOUR)"), "NIL");
}

TEST(MakeFile, CarriesOverWhatItDoesNotKnowOrCouldNotLoad) {
    Lisp lisp;
    writeFile("OLD",
              "(FILECREATED \"1-Jan-85\" OLD 0)\n(RPAQQ OLDCOMS ((FNS ONE GONE) (CURSORS ARROW) (* a remark) (VARS (W "
              "(CREATEW)))))\n"
              "(DEFINEQ (ONE (LAMBDA NIL 1)) (GONE (LAMBDA NIL 2)))\n(RPAQ ARROW (CURSORCREATE 1 2))\n(* a "
              "remark)\n(RPAQ W (CREATEW))\nSTOP\n");
    lisp("(LOAD 'OLD)");
    lisp(
        "(PROGN (DELFROMFILES 'GONE 'FNS) (DEFINEQ (TWO (LAMBDA NIL 2))) (ADDTOFILE 'TWO 'FNS 'OLD) (MAKEFILE 'OLD) "
        "(MAKEFILE 'OLD))");
    EXPECT_EQ(lisp("(CDDR (READFILE 'OLD))"),
              "((DEFINEQ (ONE (LAMBDA NIL 1)) (TWO (LAMBDA NIL 2))) (RPAQ ARROW (CURSORCREATE 1 2)) (* a remark) (RPAQ "
              "W (CREATEW)))");
}

TEST(MakeFile, APlainFileKeepsItsCommentsLayoutAndCase) {
    Lisp lisp;
    const std::string text =
        ";; shapes\n(defineq\n (area (lambda (w h) ; a box\n     (times w   h)))\n (gone (lambda () 1)))\n\n"
        "(DEFUN Twice (X)\n  ; both\n  (LIST X\n        X))\n(print 'loaded) ; last\n";
    writeFile("shapes.lisp", text);
    lisp("(LOAD \"shapes.lisp\")");
    lisp(
        "(PROGN (EDITF AREA (R H HIGH)) (EDITF Twice -1 (N 3)) (DELFROMFILES 'GONE 'FNS) (PUTD 'NEW '(LAMBDA NIL "
        "'new)) (ADDTOFILE 'NEW 'FNS 'SHAPES))");
    EXPECT_EQ(lisp.submit("(MAKEFILES)").error, std::nullopt);
    EXPECT_EQ(readFile("shapes.lisp"),
              ";; shapes\n(defineq\n (area (lambda (w high) ; a box\n     (times w   high))))\n\n"
              "(DEFUN Twice (X)\n  ; both\n  (LIST X\n        X\n        3))\n(print 'loaded) ; last\n\n(DEFUN NEW NIL "
              "'new)\n");
    lisp("(EDITF AREA (N 'mixedCase))");
    const std::string wanted = lisp("(GETD 'AREA)");
    lisp("(PROGN (MAKEFILE 'SHAPES) (PUTD 'AREA NIL) (LOAD \"shapes.lisp\"))");
    EXPECT_EQ(lisp("(GETD 'AREA)"), wanted);
    EXPECT_TRUE(holds(readFile("shapes.lisp"), "; a box\n"));
}

TEST(MakeFile, NeverSilentlyOverwrites) {
    Lisp lisp;
    lisp("(SETQ KITCOMS '((VARS (A 1))))");
    writeFile("KIT", "someone's notes");
    EXPECT_TRUE(holds(lisp("(MAKEFILE 'KIT)"), "exists but was not loaded"));
    lisp("(MAKEFILE 'KIT 'OVERWRITE)");
    EXPECT_EQ(readFile("KIT~"), "someone's notes");
}

TEST(MakeFile, AFailureLeavesTheOldFileWhole) {
    Lisp lisp;
    lisp("(PROGN (SETQ A 1) (SETQ KITCOMS '((VARS A))) (MAKEFILE 'KIT) (SETQ A (ARRAY 1)))");
    const std::string before = readFile("KIT");
    EXPECT_TRUE(holds(lisp("(MAKEFILE 'KIT)"), "Nothing has been written"));
    lisp("(SETQ A (for I to 1000 collect I))");
    {
        const FullDisk full(1000);
        EXPECT_TRUE(holds(lisp("(MAKEFILE 'KIT)"), "cannot be written"));
    }
    EXPECT_EQ(readFile("KIT"), before);
    EXPECT_EQ(lisp("(FILECHANGES 'KIT)"), "((VARS A))");
}

}  // namespace
}  // namespace reprise
