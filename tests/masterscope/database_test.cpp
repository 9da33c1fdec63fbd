#include <gtest/gtest.h>
#include <sqlite3.h>

#include <random>
#include <span>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

/// The rows of a query on a dump of the database, as any SQLite client would get them.
std::string rowsOf(Lisp& lisp, const std::string& query) {
    EXPECT_EQ(lisp.submit("(DUMPDATABASE \"dump.db\")").error, std::nullopt);
    sqlite3* database = nullptr;
    sqlite3_open("dump.db", &database);
    std::string rows;
    const auto addRow = [](void* text, int count, char** values, char**) {
        for (const char* value : std::span(values, count))
            *static_cast<std::string*>(text) += (value != nullptr ? value : "") + std::string("|");
        return 0;
    };
    EXPECT_EQ(sqlite3_exec(database, query.c_str(), addRow, &rows, nullptr), SQLITE_OK) << sqlite3_errmsg(database);
    sqlite3_close(database);
    return rows;
}

TEST(Database, CanBeQueriedByOtherProgramsAndKeepsNamesAsText) {
    Lisp lisp;
    lisp("(DEFINEQ (A%'%;DROP (LAMBDA NIL (FOO))))");
    EXPECT_EQ(rowsOf(lisp, "PRAGMA user_version"), "1|");
    EXPECT_EQ(rowsOf(lisp, "SELECT function, relation FROM uses WHERE name = 'FOO'"), "A';DROP|call for value|");
}

TEST(Database, AfterRandomEditsAndUndosEqualsAFreshOne) {
    const std::vector<std::string> changes{"(DEFINEQ (F# (LAMBDA (X) (F# X V#) (M# (SETQ V# X)) (fetch K# of X))))",
                                           "(EDITF F# (N (F# V#)))",
                                           "(EDITF F# (R V# V#))",
                                           "(EDITF F# (-1))",
                                           "(RPLACA (CADDR (GETD 'F#)) 'F#)",
                                           "(PUTD 'F# NIL)",
                                           "(MOVD 'F# 'F# T)",
                                           "(DEFMACRO M# (X) `(F# ,X V#))",
                                           "(REMPROP 'M# 'MACRO)",
                                           "(RECORD R# (K# K4))",
                                           "(ACCESSFNS R# ((K# (F# DATUM))))",
                                           "(DEFINEQ (F# (NLAMBDA (X) X)))",
                                           "(SETTEMPLATE 'F# '(SET EVAL))",
                                           "UNDO",
                                           "UNDO -#",
                                           "WHO CALLS F#",
                                           "WHO USES V#"};
    const std::string everything = "SELECT * FROM uses ORDER BY 1, 2, 3, 4, 5";
    std::size_t rowBytes = 0;
    for (unsigned seed = 1; seed <= 60; ++seed) {
        std::mt19937 random(seed);
        std::vector<std::string> inputs;
        for (int count = 0; count < 60; ++count) {
            std::string input = changes[count < 4 ? 0 : random() % changes.size()];
            for (char& character : input)
                character = character == '#' ? static_cast<char>('1' + random() % 3) : character;
            inputs.push_back(input);
        }
        // The fresh database is first built after the last input.
        const auto finalRows = [&](bool asksOnTheWay) {
            Lisp lisp;
            for (const std::string& input : inputs) lisp(input.starts_with("WHO") && !asksOnTheWay ? "NIL" : input);
            return rowsOf(lisp, everything);
        };
        const std::string fresh = finalRows(false);
        ASSERT_EQ(finalRows(true), fresh) << testing::PrintToString(inputs);
        rowBytes += fresh.size();
    }
    EXPECT_GT(rowBytes, 10'000U);
}

TEST(CallGraph, MarksRecursionAndUndefinedFunctionsWithinItsDepth) {
    Lisp lisp;
    lisp("(DEFINEQ (TOP (LAMBDA NIL (EVEN))) (EVEN (LAMBDA NIL (PRINT (ODD)))) (ODD (LAMBDA NIL (EVEN) (LOST))))");
    const auto namesAt = [&](int depth) {
        std::string names;
        lisp.with([&](Session& session) {
            for (const CallGraph::Node& node : session.callGraph("top", depth).graph.nodes) {
                names += node.name + (node.isRecursive ? "*" : "") + (node.isDefined ? " " : "? ");
            }
        });
        return names;
    };
    EXPECT_EQ(namesAt(1), "TOP EVEN* ");
    EXPECT_EQ(namesAt(3), "TOP EVEN* ODD* LOST? ");
}

TEST(CallGraph, IsExportedWithNamesAsText) {
    Lisp lisp;
    lisp(R"((DEFINEQ (TOP (LAMBDA NIL (<B>&lt;%"\N)))))");
    for (const std::string file : {"g.svg", "g.png", "g.dot"})
        EXPECT_EQ(lisp.submit("(SAVECALLGRAPH 'TOP \"" + file + "\")").error, std::nullopt);
    EXPECT_NE(readFile("g.svg").find(R"(&lt;B&gt;&amp;lt;%&quot;\N)"), std::string::npos) << readFile("g.svg");
    EXPECT_NE(readFile("g.dot").find("n0 -> n1"), std::string::npos);
    EXPECT_TRUE(readFile("g.png").starts_with("\x89PNG"));
    EXPECT_NE(lisp("(SAVECALLGRAPH 'TOP \"g.txt\")").find(".svg, .png or .dot"), std::string::npos);
}

TEST(Folders, AFileThatCannotBeReadIsNamedAndSkipped) {
    Lisp lisp;
    writeFile("good.lisp", "(DEFINEQ (GOOD (LAMBDA NIL (FOO))))");
    writeFile("bad.lisp", "(DEFINEQ (BAD \"open");
    lisp("(ANALYZEFILES \".\")");
    EXPECT_NE(lisp.output.find("bad.lisp:1:"), std::string::npos) << lisp.output;
    EXPECT_EQ(lisp("WHO CALLS FOO"), "(GOOD)");
}

}  // namespace
}  // namespace reprise
