// Each limit at its edge, in a process of its own with a cap on memory and on processor time.
#include "core/base/limits.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

#ifdef REPRISE_SANITIZED
constexpr const char* caps = "ulimit -t 800";  // A sanitizer reserves terabytes of addresses.
#else
constexpr const char* caps = "ulimit -v 4000000; ulimit -t 120";
#endif

constexpr const char* helpers = R"((DEFINEQ
  (DOWN (N) (if (ZEROP N) then 0 else (ADD1 (DOWN (SUB1 N)))))
  (NESTED (N HEAD) (PROG ((X 0)) (RPTQ N (SETQ X (if HEAD then (LIST HEAD X) else (LIST X)))) (RETURN X)))
  (LADDER (N) (PROG (X) (RPTQ N (SETQ X (CONS X X))) (RETURN X)))
  (RING (N) (LET ((L (for I to N collect 'A))) (NCONC L L)))
  (KNOT NIL (LET ((L (LIST 'PROGN 1))) (RPLACA (CDR L) L) L))))
)";

struct Edge {
    const char* name;
    std::string within;  ///< Must give anything but NIL.
    std::string beyond;
    const char* complaint;
};

std::string parentheses(std::size_t count) { return "'" + std::string(count, '(') + "A" + std::string(count, ')'); }

const std::vector<Edge> edges{
    {"Calls", fmt::format("(DOWN {})", limits::frames - 10), fmt::format("(DOWN {})", limits::frames),
     "The stack is full"},
    {"Heap", "(PROGN (HEAPLIMIT 64) (LENGTH (for I to 3700000 collect I)))", "(LENGTH (for I to 6000000 collect I))",
     "Memory is full"},
    {"EndlessConsing", "T", "(PROG (L) LP (push L 1) (GO LP))", "Memory is full"},
    {"EndlessStrings", "(HEAPLIMIT 100)", "(PROG (L) LP (push L (ALLOCSTRING 1000)) (GO LP))", "Memory is full"},
    {"EndlessKeys", "(HEAPLIMIT 100)", "(for I from 1 bind (H _ (HASHARRAY)) do (PUTHASH I I H))", "Memory is full"},
    {"CopyOfSharedCells", "(HEAPLIMIT 100)", "(COPY (LADDER 100))", "Memory is full"},
    {"Symbols", fmt::format("(RPTQ {} (GENSYM))", limits::symbols - 10'000), "(RPTQ 10000 (GENSYM))",
     "symbols, which is the limit"},
    {"NamesOfSymbols", fmt::format("(RPTQ 9 (GENSYM (ALLOCSTRING {} 'A)))", limits::symbolCharacters / 10),
     fmt::format("(NULL (GENSYM (ALLOCSTRING {} 'A)))", limits::symbolCharacters / 10), "names of all symbols"},
    {"ReaderNesting", parentheses(limits::readerNesting - 2), parentheses(limits::readerNesting), "nested more than"},
    {"AMillionParentheses", "T", std::string(1'000'000, '(') + "]", "nested more than"},
    {"Integer", fmt::format("(EXPT 2 {})", limits::integerBits - 1), fmt::format("(EXPT 2 {})", limits::integerBits),
     "bits"},
    {"HugePower", "T", "(EXPT 10 (EXPT 10 12))", "bits"},
    {"Array", fmt::format("(ARRAY {})", limits::sequenceLength), fmt::format("(ARRAY {})", limits::sequenceLength + 1),
     "at most"},
    {"String", fmt::format("(SETQ S (ALLOCSTRING {}))", limits::sequenceLength), "(NULL (CONCAT S 1))", "at most"},
    {"PrintedText", "(MKSTRING (LADDER 20))", "(NULL (MKSTRING (LADDER 100)))", "at most"},
    {"CodeNesting", fmt::format("(EVAL (NESTED {} 'ADD1))", limits::formNesting - 2),
     fmt::format("(EVAL (NESTED {} 'ADD1))", limits::formNesting + 1), "too deep or too large"},
    {"FormsInAFunction", fmt::format("(EVAL (CONS 'PROGN (for I to {} collect I)))", limits::formsInAFunction - 1),
     fmt::format("(EVAL (CONS 'PROGN (for I to {} collect I)))", limits::formsInAFunction), "too deep or too large"},
    {"EndlessMacro", "(DEFMACRO AGAIN (X) `(AGAIN ,X))", "(AGAIN 1)", "expands for ever"},
    {"EditRepetitions",
     fmt::format("(PROGN (SETQ N {}) (EDITE (LIST 1) '((LPQ (IF (GREATERP (add N -1) 0))))))", limits::editRepetitions),
     "(EDITE (LIST 1) '((LPQ 1 0)))", "still going"},
    {"DepthOfData", "(EQUAL (NESTED 200000) (COPY (NESTED 200000)))", "(NULL (COPY (NESTED 20000000)))",
     "nested too deeply"},
};

void runCapped(const std::string& inputs, const std::string& flags) {
    writeFile("in", inputs);
    EXPECT_EQ(std::system(fmt::format("{}; '{}' --json {} <in >out", caps, REPRISE_EXEC, flags).c_str()), 0);
}

/// The replies to the inputs, one to a line, after which the workspace must still hold what was put there first.
std::vector<nlohmann::json> repliesTo(const std::string& inputs, const std::string& flags = "") {
    runCapped(helpers + ("(SETQ KEPT 42)\n" + inputs) + "\n(CAR (LIST KEPT 'A-NEW-NAME))\n", flags);
    std::vector<nlohmann::json> replies;
    std::istringstream lines(readFile("out"));
    for (std::string line; std::getline(lines, line);) replies.push_back(nlohmann::json::parse(line));
    EXPECT_EQ(replies.at(replies.size() - 1)["value"], "42");
    return {replies.begin() + 2, replies.end() - 1};
}

class Limit : public testing::TestWithParam<Edge> {
    ScratchFolder folder_;
};

TEST_P(Limit, IsReachedButNotPassed) {
    const Edge& edge = GetParam();
    const auto replies = repliesTo("(NULL " + edge.within + ")\n" + edge.beyond);
    EXPECT_EQ(replies.at(0)["value"], "NIL") << replies.at(0)["error"];
    EXPECT_NE(replies.at(1)["error"].dump().find(edge.complaint), std::string::npos) << replies.at(1)["error"];
}

INSTANTIATE_TEST_SUITE_P(Each, Limit, testing::ValuesIn(edges), [](const auto& test) { return test.param.name; });

class AwkwardStructure : public testing::TestWithParam<const char*> {
    ScratchFolder folder_;
};

TEST_P(AwkwardStructure, EndsEveryToolAndIsSaved) {
    const std::string setUp = fmt::format(
        "(NULL (PROGN (HEAPLIMIT 200) (SETQ X {0}) (SETQ Y {0}) (PUTD 'ODD (LIST 'LAMBDA NIL X))))\n", GetParam());
    const auto replies = repliesTo(setUp + R"((EQUAL X Y)
(EQUALALL (ARRAY 1 NIL X) (ARRAY 1 NIL Y))
(NULL (COPY X))
(NULL (MKSTRING X))
(NULL (ODD))
(LENGTH (MASTERSCOPE '(WHO CALLS ANY)))
(NULL (EDITF ODD P (F MISSING N)))
(NULL (EDITF ODD (R A B)))
(NULL (DWIMIFY 'ODD))
(SAVEFILES "odd.lisp")
UNDO EDITF)",
                                   "--workspace odd.reprise");
    EXPECT_EQ(replies.at(1)["value"], "T");
    EXPECT_EQ(replies.at(2)["value"], "T");
    EXPECT_EQ(repliesTo("(AND (LISTP X) (EQUAL X Y) (LISTP (GETD 'ODD)) T)", "--workspace odd.reprise").at(0)["value"],
              "T");
}

INSTANTIATE_TEST_SUITE_P(Each, AwkwardStructure,
                         testing::Values("(RING 1000)", "(KNOT)", "(LADDER 100)", "(NESTED 200000 'LIST)"));

TEST(Limits, CutTheOutputOfAJsonReply) {
    const ScratchFolder folder;
    const auto isCut = [](std::size_t kilobytes) {
        runCapped(fmt::format("(NULL (RPTQ {} (PRIN3 (ALLOCSTRING 1024 'A))))", kilobytes), "");
        return readFile("out").find("left out.", limits::jsonOutputBytes) != std::string::npos;
    };
    EXPECT_FALSE(isCut(limits::jsonOutputBytes / 1024));
    EXPECT_TRUE(isCut(limits::jsonOutputBytes / 1024 + 1));
}

TEST(Limits, CutAValueThatAPersonIsShown) {
    Lisp lisp(DwimMode::Off, std::deque<std::string>());
    EXPECT_TRUE(lisp(fmt::format("(ALLOCSTRING {} 'A)", limits::shownCharacters - 2)).ends_with("A\""));
    EXPECT_TRUE(lisp(fmt::format("(ALLOCSTRING {} 'A)", limits::shownCharacters - 1)).ends_with("A..."));
}

TEST(Limits, StopBreaksFromNesting) {
    Lisp lisp(DwimMode::Off, std::deque<std::string>(limits::nestedBreaks + 1, "(FAULTY)"));
    lisp("(DEFINEQ (FAULTY NIL (ADD1 'A)))");
    lisp("(FAULTY)");
    int breaks = 0;
    for (std::size_t at = 0; (at = lisp.output.find("Break: ", at)) != std::string::npos; ++at) ++breaks;
    EXPECT_EQ(breaks, limits::nestedBreaks);
}

TEST(Limits, KeepAVastDefinitionOutOfTheWindowsEditor) {
    Lisp lisp;
    const auto isEditable = [&](std::size_t cells) {
        lisp(fmt::format("(NULL (SETQ VAST (for I to {} collect 1)))", cells));
        bool answer = false;
        lisp.with([&](Session& session) {
            answer = session.sourceOf({Item::Kind::Variable, "VAST"}).readOnlyReason.empty();
        });
        return answer;
    };
    EXPECT_TRUE(isEditable(limits::treeCells));
    EXPECT_FALSE(isEditable(limits::treeCells + 1));
}

}  // namespace
}  // namespace reprise
