// Which file a definition belongs to, and what happens when the file changes on disk.
#include <gtest/gtest.h>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

class Loaded : public testing::Test {
protected:
    explicit Loaded(std::optional<std::deque<std::string>> typed = std::nullopt)
        : lisp(DwimMode::Suggest, std::move(typed)) {}

    void run(std::initializer_list<std::string> inputs) {
        for (const std::string& input : inputs) ASSERT_EQ(lisp.submit(input).error, std::nullopt) << input;
    }

    void load(const std::string& path, const std::string& text) {
        std::filesystem::create_directories(std::filesystem::absolute(path).parent_path());
        writeFile(path, text);
        run({inputForFile("LOAD", path)});
    }

    bool said(const std::string& words) const { return lisp.output.find(words) != std::string::npos; }
    bool failsWith(const std::string& input, const std::string& words) {
        return lisp.submit(input).error.value_or("").find(words) != std::string::npos;
    }

    static std::string withCommands(const std::string& names, const std::string& entries) {
        return "(FILECREATED \"\" KIT)\n(RPAQQ KITCOMS ((FNS " + names + ")))\n(DEFINEQ\n" + entries + "\n)\nSTOP\n";
    }

    Lisp lisp;
};

TEST_F(Loaded, NamesakesAreTwoFiles) {
    load("a/util.lisp", "(defun a () 1)\n");
    load("b/util.lisp", "(defun b () 1)\n");
    run({"(EDITF A (R 1 2))", "(EDITF B (R 1 3))", "(MAKEFILES)"});
    EXPECT_EQ(lisp("FILELST"), "(B/UTIL UTIL)");
    EXPECT_EQ(readFile("a/util.lisp") + readFile("b/util.lisp"), "(defun a () 2)\n(defun b () 3)\n");
}

TEST_F(Loaded, NamesakesWithCommandsEachKeepTheirOwn) {
    load("a/KIT", withCommands("A", "(A (LAMBDA NIL 1))"));
    load("b/KIT", withCommands("B", "(B (LAMBDA NIL 1))"));
    run({"(DEFUN C NIL 3)", "(ADDTOFILE 'C 'FNS \"a/KIT\")", "(MAKEFILES)"});
    EXPECT_EQ(lisp("(CDR (READFILE \"a/KIT\"))"),
              "((RPAQQ KITCOMS ((FNS A C))) (DEFINEQ (A (LAMBDA NIL 1)) (C (LAMBDA NIL 3))))");
    EXPECT_EQ(readFile("b/KIT"), withCommands("B", "(B (LAMBDA NIL 1))"));
}

TEST_F(Loaded, ALinkLeadsToTheSameFileAndACopyMovesNothing) {
    load("real.lisp", "(defun f () 1)\n");
    std::filesystem::create_symlink("real.lisp", "link.lisp");
    std::filesystem::create_directory("spare");
    run({"(LOAD \"link.lisp\")", "(EDITF F (R 1 2))", "(MAKEFILE \"spare/real.lisp\")", "(EDITF F (R 2 3))",
         "(MAKEFILE \"spare/real.lisp\")"});
    EXPECT_EQ(lisp("(LIST FILELST (FILECHANGES 'REAL))"), "((REAL) ((FNS F)))");
    run({"(EDITF F (R 3 4))", "(MAKEFILES)"});
    EXPECT_EQ(readFile("link.lisp") + readFile("spare/real.lisp"), "(defun f () 4)\n(defun f () 3)\n");
}

TEST_F(Loaded, ANameThatIsNotUtf8IsSavedUnderThatName) {
    writeFile("caf\xE9.lisp", "(defun f () 1)\n");
    run({"(LOAD (CAR (DIRECTORY \"*.lisp\")))", "(EDITF F (R 1 2))", "(MAKEFILES)"});
    EXPECT_EQ(readFile("caf\xE9.lisp"), "(defun f () 2)\n");
}

TEST_F(Loaded, EachFileKeepsItsOwnDefinitionOfOneName) {
    load("one.lisp", "(defun f () 1)\n(defun g () (f))\n");
    run({"(EDITF F (R 1 11))"});
    load("two.lisp", "(defun f () 2)\n");
    EXPECT_TRUE(said("Both two.lisp and one.lisp define F")) << lisp.output;
    run({"(EDITF F (R 2 22))", "rename the function F to H", "(MAKEFILES)"});
    EXPECT_EQ(readFile("one.lisp") + readFile("two.lisp"), "(defun h () 11)\n(defun g () (h))\n(defun h () 22)\n");
    run({"(DELDEF 'H)", "(MAKEFILES)"});
    EXPECT_EQ(readFile("one.lisp") + readFile("two.lisp"), "(defun h () 11)\n(defun g () (h))\n\n");
}

TEST_F(Loaded, ChangesToDifferentDefinitionsAreMergedAndCanBeUndone) {
    load("kit.lisp", "(defun f () 1)\n(defun g () 1)\n(defun gone () 1)\n(print 'same)\n");
    writeFile("kit.lisp", "(defun f () 1) ; mine\n(defun g () 2)\n(de h () 3)\n(print 'same)\n");
    run({"(EDITF F (R 1 5))", "(MAKEFILE 'KIT)"});
    EXPECT_FALSE(said("SAME"));
    EXPECT_EQ(readFile("kit.lisp"), "(defun f () 5) ; mine\n(defun g () 2)\n(de h () 3)\n(print 'same)\n");
    EXPECT_EQ(lisp("(LIST (F) (G) (H) (GETD 'GONE) (FILECHANGES 'KIT))"), "(5 2 3 NIL NIL)");
    run({"UNDO MAKEFILE", "UNDO EDITF"});
    EXPECT_EQ(lisp("(LIST (F) (G) (GONE))"), "(1 1 1)");
    run({"(MAKEFILE 'KIT)"});
    EXPECT_EQ(readFile("kit.lisp"), "(defun f () 1) ; mine\n(defun g () 2)\n(de h () 3)\n(print 'same)\n");
}

TEST_F(Loaded, LoadingAChangedFileKeepsWhatWasEditedHere) {
    load("kit.lisp", "(defun f () 1)\n(defun g () 1)\n");
    writeFile("kit.lisp", "(defun f () 1)\n(defun g () 2)\n");
    run({"(EDITF F (R 1 5))", "(LOAD \"kit.lisp\")"});
    EXPECT_EQ(lisp("(LIST (F) (G) (FILECHANGES 'KIT))"), "(5 2 ((FNS F)))");
}

TEST_F(Loaded, BothSidesMayAddToTheCommands) {
    load("KIT", withCommands("A", "(A (LAMBDA NIL 1))"));
    writeFile("KIT", withCommands("A B", "(A (LAMBDA NIL 1))\n(B (LAMBDA NIL 2))"));
    run({"(DEFUN C NIL 3)", "(ADDTOFILE 'C 'FNS 'KIT)", "(MAKEFILE 'KIT)"});
    EXPECT_EQ(lisp("(CDR (READFILE 'KIT))"),
              "((RPAQQ KITCOMS ((FNS A B C))) (DEFINEQ (A (LAMBDA NIL 1)) (B (LAMBDA NIL 2)) (C (LAMBDA NIL 3))))");
}

TEST_F(Loaded, AConflictIsRefusedByNameUntilASideIsChosen) {
    load("kit.lisp", "(defun f () 1)\n(defun g () 1)\n(defun h () 1)\n");
    const std::string theirs = "(defun f () 2)\n(defun g () 2)\n";
    writeFile("kit.lisp", theirs);
    run({"(EDITFNS KIT (R 1 3))"});
    EXPECT_TRUE(failsWith("(MAKEFILE 'KIT)", "F, G, H have changed both"));
    EXPECT_TRUE(failsWith("(LOAD \"kit.lisp\")", "changed both"));
    EXPECT_EQ(readFile("kit.lisp") + lisp("(LIST (F) (G))"), theirs + "(3 3)");
    run({"(MERGEFILES 'KIT T '(G))", "(MAKEFILES)"});
    EXPECT_EQ(readFile("kit.lisp"), "(defun f () 3)\n(defun g () 2)\n\n(defun h nil 3)\n");
}

TEST_F(Loaded, AMergeReplacesNoFunctionThatIsOnlyInMemory) {
    load("kit.lisp", "(de f () 1)\n");
    run({"(DE N NIL 'MINE)"});
    writeFile("kit.lisp", "(de f () 1)\n(de n () 2)\n");
    EXPECT_TRUE(failsWith("(MERGEFILES)", "N has changed both"));
    run({"(MERGEFILES NIL T)", "(MAKEFILES)"});
    EXPECT_EQ(readFile("kit.lisp"), "(de f () 1)\n(de n () 'mine)\n");
}

TEST_F(Loaded, AChangeToAnyStepOfAVariableIsTaken) {
    load("kit.lisp", "(setq l nil) (setq l (cons 1 l)) (setq l (cons 2 l))");
    writeFile("kit.lisp", "(setq l nil) (setq l (cons 9 l)) (setq l (cons 2 l))");
    EXPECT_EQ(lisp("(PROGN (MERGEFILES) L)"), "(2 9)");
}

TEST_F(Loaded, RenamingAFileMovesItsHome) {
    load("kit.lisp", "(de f () 1)");
    run({"(EDITF F (R 1 2))", "(RENAMEFILE \"kit.lisp\" \"z.lisp\")", "(MAKEFILES)"});
    EXPECT_EQ(readFile("z.lisp") + readFile("kit.lisp"), "(de f () 2)");
}

TEST_F(Loaded, AHalfWrittenFileIsNotMerged) {
    load("kit.lisp", "(defun f () 1)\n(defun g () 1)\n");
    run({"(EDITF F (R 1 2))"});
    for (const char* text : {"(defun g () 2", "\n<<<<<<< HEAD\n(defun g () 2)\n=======\n>>>>>>> other\n"}) {
        writeFile("kit.lisp", text);
        EXPECT_TRUE(failsWith("(MAKEFILE 'KIT)", "nothing has been taken"));
        EXPECT_EQ(readFile("kit.lisp") + lisp("(G)"), text + std::string("1"));
    }
    std::filesystem::remove("kit.lisp");
    run({"(MAKEFILE 'KIT)"});
    EXPECT_EQ(readFile("kit.lisp"), "(defun f () 2)\n(defun g () 1)\n");
}

TEST_F(Loaded, ADefinitionMayMoveBetweenFilesOnDisk) {
    for (const char* order : {"'(A B)", "'(B A)"}) {
        load("a.lisp", "(defun f () 1)\n");
        load("b.lisp", "\n");
        writeFile("a.lisp", "\n");
        writeFile("b.lisp", "(defun f () 2)\n");
        run({std::string("(MERGEFILES ") + order + ")"});
        EXPECT_FALSE(said("Both"));
        EXPECT_EQ(lisp("(LIST (F) (WHEREIS 'F) (MAKEFILES))"), "(2 (B) NIL)");
    }
}

class Asked : public Loaded {
protected:
    Asked() : Loaded(std::deque<std::string>{"what\n", "disk\n"}) {}
};

TEST_F(Asked, AConflictShowsBothAndAsks) {
    load("kit.lisp", "(defun f () 1)\n");
    writeFile("kit.lisp", "(defun f () 2)\n");
    run({"(EDITF F (R 1 3))", "(MAKEFILE 'KIT)"});
    EXPECT_TRUE(said("(defun f () 3)") && said("(defun f () 2)")) << lisp.output;
    EXPECT_EQ(lisp("(F)"), "2");
}

}  // namespace
}  // namespace reprise
