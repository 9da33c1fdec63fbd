// No write reaches a file other than the one that was named, and none leaves that one spoiled.
#include <gtest/gtest.h>

#include <filesystem>
#include <iterator>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

namespace fs = std::filesystem;

class SafeWriting : public testing::Test {
protected:
    static constexpr const char* before = "(DEFINEQ (F NIL 1))\n";
    static constexpr const char* after = "(DEFINEQ (F NIL 2))\n";

    void loadAndEdit(const std::string& path) {
        ASSERT_FALSE(lisp.submit(inputForFile("LOAD", path)).error);
        ASSERT_FALSE(lisp.submit("(EDITF F (R 1 2))").error);
    }

    Lisp lisp;
};

TEST_F(SafeWriting, ANameInAnotherCaseIsAnotherFile) {
    writeFile("Notes", "kept");
    for (const char* input :
         {"(DELFILE 'NOTES)", "(RENAMEFILE 'NOTES 'OTHER)", "(SETFILEINFO 'NOTES 'LENGTH 0)", "(IOFILE 'NOTES)"})
        EXPECT_NE(lisp(input).find("letter case"), std::string::npos) << input;
    for (const char* input : {"(CLOSEF (OPENSTREAM 'NOTES 'OUTPUT))", "(CLOSEF (OPENSTREAM 'NOTES 'APPEND))",
                              "(PROGN (SETQ NOTESCOMS '((P 1))) (MAKEFILE 'NOTES 'OVERWRITE))"}) {
        EXPECT_FALSE(lisp.submit(input).error) << input;
        EXPECT_TRUE(fs::remove("NOTES")) << input;
    }
    EXPECT_EQ(readFile("Notes"), "kept");
}

TEST_F(SafeWriting, DotDotGoesUpFromWhereALinkLeads) {
    fs::create_directories("project/tests");
    fs::create_directory_symlink("project/tests", "link");
    writeFile("project/main.lisp", before);
    loadAndEdit("link/../main.lisp");
    lisp("(MAKEFILES)");
    EXPECT_EQ(readFile("project/main.lisp"), after);
    EXPECT_FALSE(fs::exists("main.lisp"));
}

TEST_F(SafeWriting, TheBackupReplacesALinkAndIsAsPrivateAsTheFile) {
    const fs::perms own = fs::perms::owner_all;
    writeFile("main.lisp", before);
    fs::permissions("main.lisp", own);
    writeFile("thesis", "kept");
    fs::create_symlink("thesis", "main.lisp~");
    loadAndEdit("main.lisp");
    lisp("(MAKEFILES)");
    EXPECT_EQ(readFile("thesis"), "kept");
    EXPECT_EQ(readFile("main.lisp~"), before);
    EXPECT_EQ(readFile("main.lisp"), after);
    EXPECT_EQ(fs::status("main.lisp").permissions(), own);
    EXPECT_EQ(fs::status("main.lisp~").permissions(), own);
}

TEST_F(SafeWriting, AFullDiskLeavesTheFileAndNothingElse) {
    writeFile("main.lisp", before);
    loadAndEdit("main.lisp");
    {
        const FullDisk full(5);
        EXPECT_TRUE(lisp.submit("(MAKEFILES)").error);
    }
    EXPECT_EQ(readFile("main.lisp"), before);
    EXPECT_EQ(std::distance(fs::directory_iterator("."), fs::directory_iterator()), 1);
}

TEST_F(SafeWriting, NoOutputReplacesAWorkspace) {
    lisp("(PROGN (SYSOUT 'WORK) (SETQ WORKCOMS '((P 1))) (WRITEFILE NIL 'OTHER))");
    const std::string workspace = readFile("WORK");
    for (const char* input : {"(OPENSTREAM 'WORK 'OUTPUT)", "(MAKEFILE 'WORK 'OVERWRITE)", "(DUMPDATABASE 'WORK)",
                              "(COPYFILE 'OTHER 'WORK)", "(RENAMEFILE 'OTHER 'WORK)"})
        EXPECT_NE(lisp(input).find("is a workspace"), std::string::npos) << input;
    EXPECT_EQ(readFile("WORK"), workspace);
    EXPECT_FALSE(lisp.submit("(PROGN (DUMPDATABASE 'DUMP) (DUMPDATABASE 'DUMP))").error);
}

}  // namespace
}  // namespace reprise
