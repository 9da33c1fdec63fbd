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
            EXPECT_TRUE(one.y != other.y || std::abs(one.x - other.x) > (one.width + other.width) / 2);
            EXPECT_TRUE(one.label != other.label || one.fill == other.fill);
        }
    }
    EXPECT_NE(tree.nodes.back().fill, tree.nodes.front().fill);
}

TEST_F(Tracing, IsSavedWithValuesAsText) {
    EXPECT_TRUE(lisp.submit("(SAVETRACE \"t.svg\")").error);
    lisp("(DEFINEQ (ECHO (LAMBDA (X) X)))");
    record(R"((LIST (ECHO "<&%"") (ACK 2 3)))");
    lisp(R"((PROGN (SAVETRACE "t.svg") (SAVETRACE "t.json")))");
    EXPECT_NE(readFile("t.svg").find(R"(>(ECHO "&lt;&amp;%"") → )"), std::string::npos);
    const nlohmann::json events = nlohmann::json::parse(readFile("t.json")).at("traceEvents");
    EXPECT_EQ(events.size(), 45U);
    EXPECT_EQ(events[0]["ph"], "X");
    EXPECT_EQ(events[0]["args"]["value"], R"("<&%"")");
    EXPECT_NE(lisp("(SAVETRACE \"t.png\")").find("only the window"), std::string::npos);
}

}  // namespace
}  // namespace reprise
