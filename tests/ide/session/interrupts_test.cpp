#include <gtest/gtest.h>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

TEST(Interrupts, ComingAtAnyMomentNeverEscapeTheSession) {
    Lisp lisp(DwimMode::Trust);
    lisp.open("work.reprise");
    lisp("(DEFINEQ (FAULTY (N) (ADD1 N)))");
    std::jthread impatient([](const std::stop_token& isOver) {
        for (int pause = 0; !isOver.stop_requested(); pause = (pause + 7) % 200) {
            Session::interrupt();
            std::this_thread::sleep_for(std::chrono::microseconds(pause));
        }
    });
    for (int round = 0; round < 300; ++round) {
        for (const char* input : {"(FAULTY 'A)", "(SETQ L (LIST 1 2))", "(cnos 1 NOWHERE)", "(TRACEFORM (FAULTY 1))",
                                  "UNDO SETQ", "who calls ADD1"})
            ASSERT_NO_THROW(lisp.submit(input)) << input;
        ASSERT_NO_THROW(lisp.with([](Session& session) {
            session.items();
            session.events("", 10);
            session.help("CAR");
            session.completions("FA");
            session.sourceOf({Item::Kind::Function, "FAULTY"});
        }));
    }
    impatient = {};
    EXPECT_EQ(lisp("(FAULTY 1)"), "2");
    lisp.with([](Session& session) { EXPECT_TRUE(session.isWorkKept()); });
}

}  // namespace
}  // namespace reprise
