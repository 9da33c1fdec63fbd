#include <gtest/gtest.h>
#include <sqlite3.h>
#include <sys/wait.h>

#include <random>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

class Workspaces : public testing::Test {
protected:
    /// Runs the inputs in a session of their own, and returns the last value.
    std::string visit(const std::vector<std::string>& inputs) {
        Lisp lisp;
        opening = lisp.open(path);
        std::string value;
        for (const std::string& input : inputs) value = lisp(input);
        return opening.refusal.value_or(value);
    }

    void tamper(const char* sql) const {
        sqlite3* database = nullptr;
        sqlite3_open(path.c_str(), &database);
        EXPECT_EQ(sqlite3_exec(database, sql, nullptr, nullptr, nullptr), SQLITE_OK);
        sqlite3_close(database);
    }

    /// Starts the terminal executive on the workspace; returns its process, with pipes to and from it.
    pid_t startProcess(FILE*& to, FILE*& from) const {
        std::array<int, 2> in{};
        std::array<int, 2> out{};
        EXPECT_EQ(pipe(in.data()) + pipe(out.data()), 0);
        const pid_t process = fork();
        if (process == 0) {
            dup2(in[0], STDIN_FILENO);
            dup2(out[1], STDOUT_FILENO);
            close(STDERR_FILENO);
            _exit(execl(REPRISE_EXEC, REPRISE_EXEC, "--json", "--workspace", path.c_str(), nullptr));
        }
        close(in[0]);
        close(out[1]);
        to = fdopen(in[1], "w");
        from = fdopen(out[0], "r");
        setvbuf(to, nullptr, _IONBF, 0);
        return process;
    }

    static bool awaitReply(FILE* from) {
        int character = 0;
        while ((character = fgetc(from)) != '\n' && character != EOF) {
        }
        return character == '\n';
    }

    static void killProcess(pid_t process) {
        kill(process, SIGKILL);
        waitpid(process, nullptr, 0);
    }

    ScratchFolder folder;
    const std::string path = std::filesystem::absolute("work.reprise");
    Opening opening;
};

/// The workspace of format 1 was made by these inputs, and must give this answer in every release.
const std::vector<std::string> everything{
    "(DATATYPE NODE (KEY (SIZE FIXP)) (INIT (PRINT 'DECLARED)))",
    "(DEFMACRO TWICE (X) `(LIST ,X ,X))",
    "(DEFINEQ (PAIR (LAMBDA (X) 'FIRST)) (HASHER (LAMBDA (KEY) (PRINT 'HASHED) (NCHARS KEY))))",
    "(DEFINEQ (PAIR (LAMBDA (X) (* ; \"é%\"\") (TWICE X))))",
    "(PROGN (ADVISE 'PAIR 'AFTER '(push !VALUE 0)) (MOVD 'CAR 'HEAD) (PUTPROP 'OWL 'SIZE 1.5) (SETQ BIG (EXPT 2 70)))",
    "(PROGN (SETQ RING (LIST 1 \"two\")) (NCONC RING RING) (SETQ BOX (ARRAY 2 NIL (CDR RING))) (SETQ ITEM (create NODE "
    "KEY _ BOX SIZE _ 7)) NIL)",
    "(PROGN (SETQ TABLE (HASHARRAY 4 NIL 'HASHER 'EQUAL)) (PUTHASH \"key\" ITEM TABLE) NIL)"};
const std::string probe =
    "(LIST (PAIR 1) (HEAD RING) (GETPROP 'OWL 'SIZE) BIG (EQ RING (CDDR RING)) (EQ (ELT BOX 2) (CDR RING)) (CADR RING)"
    " (EQ (fetch KEY of ITEM) BOX) (fetch SIZE of (GETHASH \"key\" TABLE)) (type? NODE ITEM) (GETVERSION 'PAIR 1))";
const std::string probed = "((0 1 1) 1 1.5 1180591620717411303424 T T \"two\" T 7 T (LAMBDA (X) (QUOTE FIRST)))";

TEST_F(Workspaces, EverythingComesBackAndNoCodeRuns) {
    visit(everything);
    Lisp lisp;
    EXPECT_TRUE(lisp.open(path).notices.empty());
    EXPECT_EQ(lisp.output, "");
    EXPECT_EQ(lisp(probe), probed);
    EXPECT_EQ(lisp("REDO 2"), "TWICE");
    EXPECT_NE(lisp("UNDO 5").find("from before the workspace was opened"), std::string::npos);
}

TEST_F(Workspaces, KeepsDefinitionsThatCannotBePrinted) {
    visit(
        {"(bind DEEP SHARED for I to 200000 do (SETQ DEEP (LIST DEEP)) (AND (LESSP I 99) (SETQ SHARED (CONS SHARED "
         "SHARED)))"
         " finally (PUTD 'ONE (LIST 'LAMBDA NIL DEEP)) (PUTD 'TWO (LIST 'LAMBDA NIL SHARED)))"});
    EXPECT_EQ(visit({"(LIST (COUNT (GETD 'ONE)) (EQ (CAR (CADDR (GETD 'TWO))) (CDR (CADDR (GETD 'TWO)))))"}),
              "(200003 T)");
}

TEST_F(Workspaces, AClosureGoesOnCountingAndAStreamIsNamedAsLost) {
    visit({"(SETQ TICK (LET ((N 0)) (CLOSURE '(N) '(LAMBDA NIL (add N 1)))))", "(APPLY* TICK)",
           "(SETQ IN (OPENSTRINGSTREAM \"a\"))"});
    EXPECT_EQ(visit({"(LIST (APPLY* TICK) IN)"}), "(2 NIL)");
    EXPECT_EQ(opening.notices, std::vector<std::string>{"A STREAM cannot be saved, and has come back as NIL."});
}

TEST_F(Workspaces, StarsStayCommentsInFilesThatWereLoadedBeforeTheyCouldMultiply) {
    visit({"(WRITEFILE '((FILECREATED NIL OLD) (RPAQQ OLDCOMS ((FNS F))) (DEFINEQ (F (LAMBDA (A B) (* A B))))) 'OLD)",
           "(PROGN (LOAD 'OLD) (REMPROP 'OLD 'FILESTARS) (REMPROP 'F 'STARCOMMENTS))"});
    EXPECT_EQ(visit({"(F 2 3)"}), "A");
    visit({"(DEFINEQ (F (LAMBDA (A B) (* B A))))"});
    EXPECT_EQ(visit({"(F 2 3)"}), "6");
}

TEST_F(Workspaces, Format1Opens) {
    std::filesystem::copy_file(SOURCE_FOLDER "/tests/data/format-1.reprise", path);
    EXPECT_EQ(visit({probe}), probed);
    EXPECT_TRUE(opening.notices.empty());
}

TEST_F(Workspaces, SysoutMakesOneWithoutHavingOne) {
    {
        Lisp lisp;
        for (const std::string& input : everything) lisp(input);
        lisp(inputForFile("SYSOUT", path));
    }
    EXPECT_EQ(visit({"(LIST (PAIR 1) (EQ RING (CDDR RING)))"}), "((0 1 1) T)");
    EXPECT_TRUE(opening.notices.empty());
}

TEST_F(Workspaces, RandomStructureComesBackWithItsSharing) {
    // Each object is replaced by its position in the list of all of them, so the shape can be printed.
    const std::string shape =
        "(for X in ALL collect (for PART in (SELECTQ (TYPENAME X) (LISTP (LIST (CAR X) (CDR X))) (ARRAYP (LIST (ELT X "
        "1))) (HARRAYP (LIST (GETHASH 1 X))) NIL)"
        " collect (if (LITATOM PART) then PART else (LIST (LENGTH (MEMB PART ALL)) (AND (OR (STRINGP PART) (NUMBERP "
        "PART)) PART)))))";
    std::mt19937 random(1);
    for (int round = 0; round < 40; ++round) {
        std::string program = "(PROGN (SETQ ALL (LIST";
        const std::array<const char*, 6> makers{" (CONS)",    " (CONS)",      " (CONS)",
                                                " (ARRAY 1)", " (HASHARRAY)", " (CONCAT \"a%\"\" '%( 1.5)"};
        for (int count = 0; count < 20; ++count) program += makers.at(random() % makers.size());
        const auto any = [&] { return "(CAR (NTH ALL " + std::to_string(1 + random() % 20) + "))"; };
        program += "))";
        for (int count = 0; count < 40; ++count) {
            const std::string part =
                std::array{any(), any(), std::string("'a%|B"), std::to_string(random())}.at(random() % 4);
            program += " (LET ((X " + any() + ") (Y " + part + ")) (SELECTQ (TYPENAME X) (LISTP (" +
                       (random() % 2 == 0 ? "RPLACA" : "RPLACD") +
                       " X Y)) (ARRAYP (SETA X 1 Y)) (HARRAYP (PUTHASH 1 Y X)) NIL))";
        }
        const std::string before = visit({program + " NIL)", shape});
        ASSERT_TRUE(before.starts_with("(")) << before;
        ASSERT_EQ(visit({shape}), before) << program;
    }
}

TEST_F(Workspaces, VersionsAreComparedAndRestoredAsAnEvent) {
    Lisp lisp;
    lisp.open(path);
    lisp("(DEFINEQ (ONE (LAMBDA (X) (LIST X (ADD1 0)))))");
    lisp("(EDITF ONE (R ADD1 SUB1))");
    lisp("(COMPAREVERSIONS 'ONE)");
    EXPECT_EQ(lisp.output, "- ADD1\n+ SUB1\n");
    lisp("(RESTOREVERSION 'ONE 1)");
    EXPECT_EQ(lisp("(ONE)"), "(NIL 1)");
    lisp("UNDO");
    EXPECT_EQ(lisp("(LIST (ONE) (VERSIONS 'ONE))"), "((NIL -1) 4)");
}

TEST_F(Workspaces, NoAcknowledgedDefinitionIsLostToAKill) {
    std::mt19937 random(1);
    std::string acknowledged;
    for (int round = 0; round < 200; ++round) {
        FILE* to = nullptr;
        FILE* from = nullptr;
        const pid_t process = startProcess(to, from);
        for (int count = 0; count < 6; ++count)
            fprintf(to, "(PROGN (SETQ V%d (LIST 1)) (DEFINEQ (F%d.%d (LAMBDA NIL T))) (AND %s (SYSOUT)))\n", round,
                    round, count, count == 3 ? "T" : "NIL");
        int replies = 0;
        for (const int awaited = static_cast<int>(random() % 5); replies < awaited && awaitReply(from);) ++replies;
        usleep(random() % (replies == 0 ? 30'000 : 3000));
        killProcess(process);
        while (awaitReply(from)) ++replies;
        for (int count = 0; count < replies; ++count)
            acknowledged += " F" + std::to_string(round) + "." + std::to_string(count);
        fclose(to);
        fclose(from);
    }
    EXPECT_GT(acknowledged.size(), 2000U);
    EXPECT_EQ(visit({"(for NAME in '(" + acknowledged + ") unless (GETD NAME) collect NAME)"}), "NIL");
}

TEST_F(Workspaces, ACrashIsToldOnceAndNothingIsRedoneUnasked) {
    FILE* to = nullptr;
    FILE* from = nullptr;
    const pid_t process = startProcess(to, from);
    fputs("(SETQ SAVED 1)\n(SYSOUT)\n(SETQ LATER 2)\n", to);
    EXPECT_TRUE(awaitReply(from) && awaitReply(from) && awaitReply(from));
    kill(process, SIGSTOP);
    EXPECT_NE(visit({}).find("open in another Reprise"), std::string::npos);
    killProcess(process);
    fclose(to);
    fclose(from);
    EXPECT_EQ(visit({"(LIST SAVED (BOUNDP 'LATER))"}), "(1 NIL)");
    EXPECT_NE(opening.notices.at(0).find("(SETQ LATER 2)"), std::string::npos);
    EXPECT_EQ(opening.missedEvents, std::vector{3});
    EXPECT_EQ(visit({"REDO 3", "LATER"}), "2");
    EXPECT_TRUE(opening.notices.empty());
}

TEST_F(Workspaces, DataAreSavedWhenIdle) {
    Lisp lisp;
    lisp.open(path);
    lisp("(SETQ A 'SAVED-WHEN-IDLE)");
    const auto roots = [&] {
        const std::string bytes = readFile(path);
        return bytes.find("valueSAVED-WHEN-IDLE") != std::string::npos;
    };
    constexpr std::chrono::milliseconds pause(100);
    for (auto tries = hangLimit / pause; tries > 0 && !roots(); --tries) std::this_thread::sleep_for(pause);
    EXPECT_TRUE(roots());
}

TEST_F(Workspaces, AFullDiskIsReportedAndCaughtUpWith) {
    {
        Lisp lisp;
        lisp.open(path);
        {
            const FullDisk full(0);
            EXPECT_EQ(lisp("(DEFINEQ (KEPT (LAMBDA NIL 1)))"), "(KEPT)");
            EXPECT_NE(lisp.output.find("could not be saved"), std::string::npos);
            EXPECT_EQ(lisp("(KEPT)"), "1");
            EXPECT_EQ(lisp.output, "");
        }
        lisp("NIL");
        EXPECT_EQ(lisp.output, "The workspace can be written again.\n");
    }
    EXPECT_EQ(visit({"(KEPT)"}), "1");
}

TEST_F(Workspaces, AFolderThatCannotBeWrittenLeavesWorkInMemory) {
    Lisp lisp;
    EXPECT_NE(lisp.open("no/such/folder/w").notices.at(0).find("in memory only"), std::string::npos);
    EXPECT_EQ(lisp("(SETQ A 1)"), "1");
}

TEST_F(Workspaces, OneBadEntryDoesNotBlockTheRest) {
    visit({"(PROGN (DEFINEQ (GOOD (LAMBDA NIL 1)) (BAD (LAMBDA NIL 2))) (SETQ A '(FINE)) (SETQ B '(BROKEN)))"});
    tamper(
        "UPDATE versions SET text = '(LAMBDA \"' WHERE name = 'BAD'; UPDATE objects SET entry = '(LIST \"' WHERE entry "
        "LIKE '%BROKEN%'");
    EXPECT_EQ(visit({"(LIST (GOOD) A B)"}), "(1 (FINE) NIL)");
    EXPECT_EQ(opening.notices.size(), 2U);
}

TEST_F(Workspaces, ANewerOrDamagedFileIsLeftAsItIs) {
    visit(everything);
    std::string bytes = readFile(path);
    tamper("PRAGMA user_version = 2");
    EXPECT_NE(visit({}).find("newer"), std::string::npos);
    for (const std::string& damaged :
         {std::string("my notes, which are no database at all"), bytes.replace(4096 * 2, 4096, 4096, 'x')}) {
        writeFile(path, damaged);
        std::string said = visit({"(DEFINEQ (NEW (LAMBDA NIL 1)))"});
        said += testing::PrintToString(opening.notices);
        EXPECT_NE(said.find("damaged"), std::string::npos) << said;
        EXPECT_TRUE(readFile(path) == damaged);
    }
}

}  // namespace
}  // namespace reprise
