// Saving changes only what was edited.
#include <gtest/gtest.h>

#include <regex>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

using namespace std::string_literals;

/// The file after loading it, those inputs and MAKEFILES; or the first error.
std::string savedAfter(const std::string& bytes, std::initializer_list<const char*> inputs,
                       const std::string& name = "kit.lisp") {
    Lisp lisp(DwimMode::Trust);
    writeFile(name, bytes);
    if (const auto error = lisp.submit(inputForFile("LOAD", name)).error) return *error;
    for (const char* input : inputs) {
        if (const auto error = lisp.submit(input).error) return *error;
    }
    if (const auto error = lisp.submit("(MAKEFILES)").error) return *error;
    EXPECT_EQ(lisp("(FILECHANGES 'KIT)"), "NIL") << bytes;
    return readFile(name);
}

std::string undated(const std::string& bytes) {
    return std::regex_replace(bytes, std::regex("FILECREATED \"[^\"]*\""), "FILECREATED \"\"");
}

std::string withHeader(const std::string& commands, const std::string& forms,
                       const std::string& format = " :FORMAT :UTF-8") {
    return "(DEFINE-FILE-INFO :PACKAGE \"INTERLISP\" :READTABLE \"INTERLISP\"" + format +
           ")\n(FILECREATED \"\" KIT)\n\n(RPAQQ KITCOMS (" + commands + "))\n" + forms + "STOP\n";
}

TEST(KeptText, EveryKindOfDefinerKeepsItsForm) {
    const std::string maker = "(defmacro defone (name . body) `(defineq (,name (lambda (x) ,@body))))\n";
    for (const std::string& text :
         {"(de f (x)   (plus x #)) ; c\n"s, "(df f (x) (plus x   #))"s,
          "(define '((g (lambda () 0))\n  (f (lambda (x) (plus x #)))))"s,
          "(progn ; both\n (defun g () 0)\n (defineq (f (x) (plus x #))))"s, "(putd 'f '(lambda (x)  (plus x #)))"s,
          "(cond (t (print 0) (defun f (x) (plus x #))))"s, "(DEFINEQ (F [LAMBDA (X) (PLUS X #]))"s,
          "(DEFINEQ (F (LAMBDA (X) (PLUS X #]"s, maker + "(defone f\n  ; adds\n  (plus x #))\n"}) {
        EXPECT_EQ(savedAfter(std::regex_replace(text, std::regex("#"), "1"), {"(EDITF F (R 1 2))"}),
                  std::regex_replace(text, std::regex("#"), "2"));
    }
}

TEST(KeptText, AChangeThatAMacroCannotExpressFollowsIt) {
    const std::string text = "(defmacro defone (name n) `(defineq (,name (lambda (x) (plus x ,n)))))\n(defone f 1)\n";
    EXPECT_EQ(savedAfter(text, {"(EDITF F (R PLUS TIMES))"}), text + "\n(defineq (f (lambda (x) (times x 1))))\n");
    const std::string twins = "(defmacro two (a b v) `(progn (de ,a () ,v) (de ,b () ,v)))\n(two p q 7)\n";
    EXPECT_EQ(savedAfter(twins, {"(EDITF P (R 7 8))"}), twins + "\n(defineq (p (lambda nil 8)))\n");
}

TEST(KeptText, WhatMovesTakesItsCommentsAlong) {
    const std::string text = "(defun f (x)\n  ;; first\n  (print x)   ; shown\n  (list x\n        x))\n";
    EXPECT_EQ(savedAfter(text, {"(EDITF F (SW 3 4))"}),
              "(defun f (x)\n  (list x\n        x)\n  ;; first\n  (print x)) ; shown\n");
    EXPECT_EQ(savedAfter(text, {"(EDITF F 4 (MBD PROGN))"}),
              "(defun f (x)\n  ;; first\n  (print x)   ; shown\n  (progn (list x\n               x)))\n");
    EXPECT_EQ(savedAfter(text, {"(EDITF F (4))"}), "(defun f (x)\n  ;; first\n  (print x)) ; shown\n");
}

TEST(KeptText, ASharedBracketIsSplitOnlyWhereItMustBe) {
    const std::string text = "(DEFINEQ (F [LAMBDA (X) (LIST (CAR (CDR X]))";
    EXPECT_EQ(savedAfter(text, {"(EDITF F 3 (N 1))"}), "(DEFINEQ (F [LAMBDA (X) (LIST (CAR (CDR X)) 1]))");
    EXPECT_EQ(savedAfter(text, {"(EDITF F (R CDR CDDR))"}), "(DEFINEQ (F [LAMBDA (X) (LIST (CAR (CDDR X]))");
}

TEST(KeptText, LineEndsEncodingAndMarkStay) {
    const auto wide = [](const std::string& text) {
        return "\xFF\xFE" + std::regex_replace(text, std::regex("[^]"), "$&\0"s);
    };
    const char* edit = "(EDITF F (N '(\"é\")))";
    EXPECT_EQ(savedAfter("\xEF\xBB\xBF(defun f ()\r\n  1)\n", {edit}), "\xEF\xBB\xBF(defun f ()\r\n  1\n  '(\"é\"))\n");
    EXPECT_EQ(savedAfter("; \x80\r(defun f ()\r  1)\r", {edit}), "; \x80\r(defun f ()\r  1\r  '(\"\xE9\"))\r");
    EXPECT_EQ(savedAfter(wide("(defun f ()\r\n  1)"), {edit}), wide("(defun f ()\r\n  1\r\n  '(\"\xE9\"))"));
    EXPECT_NE(savedAfter("; \x80\n(defun f () 1)", {"(EDITF F (N \"λ\"))"}).find("cannot write λ"), std::string::npos);
}

TEST(KeptText, AValueKeepsItsFormUnlessTheUserChangesIt) {
    const std::string text =
        "(rpaqq seen (a))\n(putprops owl legs 2  wings 2)\n(setq total (plus 1 2))\n"
        "(defun run () (nconc1 seen 'b) (putprop 'owl 'legs 3) (setq total 0) 1)\n";
    const auto with = [&](const char* old, const char* fresh) {
        return std::regex_replace(text, std::regex(old), fresh);
    };
    EXPECT_EQ(savedAfter(text, {"(RUN)", "(SETQ TOTAL 9)", "(EDITF RUN (R 1 7))"}), with(" 1\\)\n$", " 7)\n"));
    EXPECT_EQ(savedAfter(text, {"(NCONC1 SEEN 'C)", "(RUN)"}), with("\\(a\\)", "(a c)"));
    EXPECT_EQ(savedAfter(text, {"(PUTPROP 'OWL 'WINGS 1)"}), with("wings 2", "wings 1"));
    EXPECT_EQ(savedAfter(text, {"(REVISE 'TOTAL 'VARS '(1))"}), with("\\(plus 1 2\\)", "'(1)"));
    EXPECT_EQ(savedAfter(text, {"(RUN)", "(MARKASCHANGED 'SEEN 'VARS)"}), with("\\(a\\)", "(a b)"));
    EXPECT_EQ(savedAfter(text, {"(SETQ SEEN 1)", "(MAKEFILES)", "UNDO SETQ"}), text);
}

TEST(KeptText, AProgramStillSavesItsData) {
    Lisp lisp;
    writeFile("KIT", withHeader("(FNS NOTE) (VARS LOG)",
                                "(DEFINEQ (NOTE (LAMBDA (X) (push LOG X) (MAKEFILE 'KIT))))\n(RPAQQ LOG NIL)\n"));
    lisp("(PROGN (LOAD 'KIT) (NOTE 1) (NOTE 2))");
    EXPECT_EQ(lisp("(GETDEF 'LOG 'VARS 'KIT)"), "(2 1)");
}

TEST(KeptText, RenameAndRepairsReachTheText) {
    EXPECT_EQ(savedAfter("; about sq\n(de sq (x) (times x x)) ; c\n(setq nine (sq  3))\n",
                         {"rename the function SQ to SQUARE"}),
              "; about sq\n(de square (x) (times x x)) ; c\n(setq nine (square  3))\n");
    EXPECT_EQ(savedAfter("(defun f (x) (revrese  x)) ; c\n(setq r (lenght (f '(1))))\n", {}),
              "(defun f (x) (reverse  x)) ; c\n(setq r (length (f '(1))))\n");
}

TEST(KeptText, ADefinitionKeepsItsPlaceWhateverNameItTakes) {
    const std::string text = ";; one\n(de f () 1)\n;; two\n(de g () ; inner\n  2)\n";
    EXPECT_EQ(savedAfter(text, {"rename the function G to H", "rename the function F to G"}),
              ";; one\n(de g () 1)\n;; two\n(de h () ; inner\n  2)\n");
    EXPECT_EQ(savedAfter(text, {"(DELDEF 'F)", "rename the function G to F"}),
              ";; one\n\n;; two\n(de f () ; inner\n  2)\n");
    EXPECT_EQ(savedAfter(text, {"(DELDEF 'F)", "(MAKEFILES)", "UNDO DELDEF"}), text);
}

TEST(KeptText, ANewHelperComesBeforeTheFormThatNeedsIt) {
    EXPECT_EQ(savedAfter("(defun f () 1)\n\n(f)\n",
                         {"(PUTD 'G '(LAMBDA NIL 2))", "(EDITF F (R 1 (G)))", "(ADDTOFILE 'G 'FNS 'KIT)"}),
              "(defun f () (g))\n\n(defun g nil 2)\n\n(f)\n");
}

TEST(KeptText, ADefinitionTakesItsTextToAnotherFile) {
    Lisp lisp;
    writeFile("a.lisp", "(defun f () ; one\n  1)\n(defun g () 2)\n");
    for (const char* input : {"(LOAD \"a.lisp\")", "(MOVETOFILE \"b.lisp\" 'F 'FNS)", "(MAKEFILE 'A)", "(MAKEFILE 'B)"})
        lisp(input);
    EXPECT_EQ(readFile("a.lisp"), "(defun g () 2)\n");
    EXPECT_EQ(readFile("b.lisp"), "(defun f () ; one\n  1)\n");
}

TEST(KeptText, AMedleyFileChangesInItsExpressionDateAndMap) {
    const std::string before = readFile(SOURCE_FOLDER "/tests/data/TOUR");
    const std::string after = savedAfter(before, {"(EDITF FOO (R 1 1000))"}, "TOUR");
    const auto body = [](const std::string& bytes) {
        return bytes.substr(bytes.find("(PRETTY"), bytes.find("(FILEMAP") - bytes.find("(PRETTY"));
    };
    EXPECT_EQ(body(after), std::regex_replace(body(before), std::regex("X 1\\]"), "X 1000]"));
    const std::size_t start = after.find("(\x06\x04OUTER");
    EXPECT_NE(after.find("(OUTER " + std::to_string(start) + " . " + std::to_string(after.find("])", start) + 2) + ")"),
              std::string::npos)
        << after;
    EXPECT_NE(after.find(";1 " + std::to_string(after.find("(FILEMAP")) + " "), std::string::npos) << after;
    EXPECT_EQ(after.find("20-Dec-2026 09:00:00"), std::string::npos);
}

TEST(KeptText, NothingIsWrittenIfNothingHasChanged) {
    Lisp lisp;
    writeFile("TOUR", readFile(SOURCE_FOLDER "/tests/data/TOUR"));
    EXPECT_EQ(lisp.submit("(PROGN (LOAD 'TOUR) (MAKEFILE 'TOUR))").error, std::nullopt);
    EXPECT_EQ(readFile("TOUR"), readFile(SOURCE_FOLDER "/tests/data/TOUR"));
    EXPECT_FALSE(std::filesystem::exists("TOUR~"));
}

TEST(KeptText, FormsFollowTheirCommands) {
    const std::string functions = "(DEFINEQ\n\n(F  (LAMBDA NIL 1))\n)\n";
    EXPECT_EQ(undated(savedAfter(withHeader("(FNS F) (P (PRINT  (F)))", functions + "(PRINT  (F))\n"),
                                 {"(EDITV KITCOMS (R PRINT PRIN1))"}, "KIT")),
              withHeader("(FNS F) (P (PRIN1  (F)))", functions + "(PRIN1  (F))\n"));
    EXPECT_EQ(undated(savedAfter(withHeader("(VARS A B)", "(RPAQQ A  1)\n\n(RPAQQ B  2)\n"),
                                 {"(EDITV KITCOMS 1 (SW 2 3))"}, "KIT")),
              withHeader("(VARS B A)", "\n(RPAQQ B  2)\n(RPAQQ A  1)\n"));
}

TEST(KeptText, NamesAreSpelledForMedley) {
    const auto spelled = [](const std::string& format) {
        const std::string bytes =
            savedAfter(withHeader("(FNS F)", "(DEFINEQ (F (LAMBDA NIL (LIST OWN_NAME X))))\n", format),
                       {"(EDITF F 3 (3 A:B CL:WHEN :KEY X:1 END: %1/2 a%|b X_Y OWN_NAME \"é_\"))"}, "KIT");
        return bytes.substr(bytes.find("(LIST"), bytes.find("\nSTOP") - bytes.find("(LIST"));
    };
    EXPECT_EQ(spelled(" :FORMAT :UTF-8"),
              "(LIST OWN_NAME A%:B CL:WHEN :KEY X%:1 END%: %1/2 a%|b X←Y OWN_NAME \"é_\"))))");
    EXPECT_EQ(spelled(""),
              "(LIST OWN_NAME A%:B CL:WHEN :KEY X%:1 END%: %1/2 a%|b X_Y OWN_NAME \"\xFF\xF1\xB1\xFF\0_\"))))"s);
}

TEST(KeptText, AHeadersBaseIsHonoured) {
    const std::string text = withHeader("(FNS F)", "(DEFINEQ (F (LAMBDA NIL (LIST 10))))\n", " :BASE 8");
    EXPECT_EQ(undated(savedAfter(text, {"(EDITF F (R 8 9))"}, "KIT")),
              std::regex_replace(text, std::regex("LIST 10"), "LIST 11Q"));
}

}  // namespace
}  // namespace reprise
