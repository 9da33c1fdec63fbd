#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

class Tracing : public testing::Test {
protected:
    Tracing() {
        lisp(inputForFile("LOAD", SOURCE_FOLDER "/tests/data/TOUR"));
        lisp(inputForFile("LOAD", SOURCE_FOLDER "/tests/bench/kernels.lisp"));
    }

    std::shared_ptr<const Recording> record(const std::string& form) {
        return lisp.submit("(TRACEFORM " + form + ")").trace;
    }

    Lisp lisp;
};

TEST_F(Tracing, KnownCounts) {
    EXPECT_EQ(record("(ACK 2 3)")->summary(), "44 calls, 10 deep");
    EXPECT_EQ(record("(TAK 18 12 6)")->summary(), "63609 calls, 18 deep");
    EXPECT_EQ(std::ranges::count(lisp.output, '\n'), 1001);
}

TEST_F(Tracing, KeepsArgumentsAsTheyWereAndTheSite) {
    const auto recording = record("(OUTER (LIST 1))");
    const Recording::Call& inner = recording->calls.at(2);
    EXPECT_EQ(recording->formOf(inner), "(INNER (1))");
    EXPECT_EQ(recording->outcomeOf(inner), "(2)");
    EXPECT_EQ(recording->sites[recording->calls.at(3).site].caller, "INNER");
    EXPECT_EQ(recording->sites[recording->calls.at(3).site].path, (Path{2, 2}));
}

TEST_F(Tracing, TellsHowACallEnded) {
    lisp("(DEFINEQ (LEAVE (LAMBDA NIL (RETURN 1))))");
    const auto recording = record("(PROGN (PROG NIL (LEAVE)) (FOO 'A))");
    EXPECT_EQ(recording->calls.at(0).end, Recording::End::Exited);
    EXPECT_EQ(recording->calls.at(1).end, Recording::End::Failed);
}

TEST_F(Tracing, StopsAtItsBudgetWhileTheProgramGoesOn) {
    const Reply reply = lisp.submit("(TRACEFORM (for I to 3000001 count (FOO I)))");
    EXPECT_EQ(reply.value, "3000001");
    EXPECT_EQ(reply.trace->summary(), "the first 3000000 calls, 1 deep");
}

TEST_F(Tracing, ARunawayRecursionKeepsWhatWasRecorded) {
    lisp("(DEFINEQ (RUNAWAY (LAMBDA (N) (ADD1 (RUNAWAY (ADD1 N))))))");
    const Reply reply = lisp.submit("(TRACEFORM (RUNAWAY 0))");
    EXPECT_TRUE(reply.error);
    EXPECT_GT(reply.trace->greatestDepth, 1'000'000U);
    EXPECT_EQ(layOutCallTree(*reply.trace).nodes.size(), CallTree::usualNodes);
}

TEST_F(Tracing, TheTimelineAgreesWithAWalkOfTheCalls) {
    const Timeline timeline(record("(LIST (ACK 2 2) (OUTER (LIST 1)))"));
    std::int64_t step = 0;
    const std::function<void(std::uint32_t)> walk = [&](std::uint32_t call) {
        EXPECT_EQ(timeline.beginOf(call), step);
        EXPECT_EQ(timeline.callAt(step++), call);
        std::ranges::for_each(timeline.childrenOf(call), walk);
        EXPECT_EQ(timeline.stepOver(timeline.beginOf(call), true), step);
        EXPECT_EQ(timeline.callAt(step++), call);
    };
    std::ranges::for_each(timeline.childrenOf(Recording::noCall), walk);
    EXPECT_EQ(step, 2 * (27 + 4));
    EXPECT_EQ(timeline.totals().front().calls, 27U);
}

TEST_F(Tracing, TheTreeHasNoOverlapsAndColoursRepeats) {
    const CallTree tree = layOutCallTree(*record("(FIB 7)"));
    for (const CallTree::Node& one : tree.nodes) {
        for (const CallTree::Node& other : std::span(tree.nodes.data(), &one)) {
            EXPECT_TRUE(one.level != other.level || one.corner.x > other.corner.x + other.width);
            EXPECT_TRUE(one.form.text != other.form.text || one.fill == other.fill);
        }
    }
    EXPECT_NE(tree.nodes.back().fill, tree.nodes.front().fill);
}

TEST_F(Tracing, OpensOnTheFirstFunctionsThatRecurse) {
    lisp(
        "(DEFINEQ (MAIN NIL (WRAP 2)) (WRAP (N) (EV N)) (EV (N) (OR (ZEROP N) (OD (DOWN N)))) (OD (N) (EV (DOWN N))) "
        "(DOWN (N) (COND ((EQ N 1) 0) (T (ADD1 (DOWN (SUB1 N)))))))");
    const auto whole = record("(MAIN)");
    const Recording shown = narrowed(*whole, usualChoice(*whole));
    std::string forms;
    for (const Recording::Call& call : shown.calls)
        forms += std::to_string(call.depth) + std::string(shown.formOf(call));
    EXPECT_EQ(forms, "1(MAIN)2(EV 2)3(OD 1)4(EV 0)");
    EXPECT_EQ(shown.calls.at(1).after, 4U);
    const auto flat = record("(OUTER (LIST 1))");
    EXPECT_EQ(narrowed(*flat, usualChoice(*flat)).calls.size(), flat->calls.size());
}

TEST_F(Tracing, TheTerminalAndFilesShowOnlyTheFunctionsThatAreNamed) {
    record("(OUTER (LIST 1)) OUTER INNER");
    EXPECT_TRUE(lisp.output.starts_with("(OUTER (1))\n  (INNER (1))\n  (INNER (1)) → (2)\n(OUTER (1)) → (2)\n"))
        << lisp.output;
    lisp("(SAVETRACE \"t.json\")");
    EXPECT_EQ(nlohmann::json::parse(readFile("t.json")).at("traceEvents").size(), 2U);
    lisp("(SAVETRACE \"t.svg\" '(MIDDLE))");
    EXPECT_EQ(readFile("t.svg").find("OUTER"), std::string::npos);
    EXPECT_NE(lisp("(SAVETRACE \"t.svg\" '(ACK))").find("no call of ACK"), std::string::npos);
    EXPECT_NE(lisp("(TRACEFORM 1 NOSUCH)").find("NOSUCH"), std::string::npos);
}

TEST_F(Tracing, RepeatsAreMergedOnlyIfTheyGaveTheSame) {
    const CallTree tree = layOutCallTree(*record("(FIB 6)"), {.mergesRepeats = true});
    EXPECT_EQ(tree.nodes.size(), 7U);
    EXPECT_EQ(tree.distinctCalls, 7U);
    EXPECT_EQ(tree.nodes.at(3).form.text + tree.nodes.at(3).note.text, "(FIB 3)3 calls");
    lisp("(PROGN (SETQ N 0) (DEFINEQ (NEXT NIL (SETQ N (ADD1 N)))))");
    EXPECT_EQ(layOutCallTree(*record("(LIST (NEXT) (NEXT))"), {.mergesRepeats = true}).nodes.size(), 2U);
}

TEST_F(Tracing, APageHasNoMarkupOfTheUsers) {
    lisp("(DEFINEQ (</svg><i> (X) X))");
    record("(PROGN (</svg><i> \"</script>\"))");
    lisp("(SAVETRACE \"t.html\")");
    const std::string page = readFile("t.html");
    EXPECT_NE(page.find("(&lt;/svg&gt;&lt;i&gt; \"&lt;/script&gt;\")"), std::string::npos);
    for (const char* tag : {"</svg>", "</script>"}) EXPECT_EQ(page.find(tag), page.rfind(tag));
}

TEST_F(Tracing, IsSavedWithValuesAsText) {
    EXPECT_TRUE(lisp.submit("(SAVETRACE \"t.svg\")").error);
    lisp("(DEFINEQ (ECHO (LAMBDA (X) X)))");
    record(R"((LIST (ECHO "<&%"") (ACK 2 3)))");
    lisp(R"((PROGN (SAVETRACE "t.svg") (SAVETRACE "t.json")))");
    EXPECT_NE(readFile("t.svg").find(R"(>(ECHO "&lt;&amp;%"")<)"), std::string::npos);
    const nlohmann::json events = nlohmann::json::parse(readFile("t.json")).at("traceEvents");
    EXPECT_EQ(events.size(), 45U);
    EXPECT_EQ(events[0]["ph"], "X");
    EXPECT_EQ(events[0]["args"]["value"], R"("<&%"")");
    EXPECT_NE(lisp("(SAVETRACE \"t.png\")").find("only the window"), std::string::npos);
}

}  // namespace
}  // namespace reprise
