#include <gtest/gtest.h>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

constexpr const char* definition = "(DEFINEQ (BACK (LAMBDA (L) (LIST (REVRESE L) '(REVRESE L)))))";
constexpr const char* unrepaired = "(LAMBDA (L) (LIST (REVRESE L) (QUOTE (REVRESE L))))";

TEST(DwimAsk, TakesAClearSlipInTypeInWithoutAsking) {
    Lisp lisp(DwimMode::Ask, std::deque<std::string>());
    EXPECT_EQ(lisp("(cnos 1 2)"), "(1 . 2)");
    EXPECT_EQ(lisp.output, "Corrected CNOS to CONS.\n");
}

TEST(DwimAsk, OffersAChangeToADefinitionAndMakesOnlyThat) {
    Lisp lisp(DwimMode::Ask, {{"n", "y"}});
    lisp("(SETQ HELPFLAG NIL)");
    lisp(definition);
    EXPECT_TRUE(lisp.submit("(BACK '(1 2))").error);
    EXPECT_EQ(lisp.output, "Shall I correct REVRESE to REVERSE in BACK?\n");
    EXPECT_EQ(lisp("(GETD 'BACK)"), unrepaired);
    EXPECT_EQ(lisp("(BACK '(1 2))"), "((2 1) (REVRESE L))");
    EXPECT_EQ(lisp("(GETD 'BACK)"), "(LAMBDA (L) (LIST (REVERSE L) (QUOTE (REVRESE L))))");
}

TEST(DwimTrust, StillAsksBeforeQuitting) {
    Lisp lisp(DwimMode::Trust, {{"n"}});
    EXPECT_TRUE(lisp.submit("(LOGOTU)").error);
    EXPECT_EQ(lisp.output, "Shall I correct LOGOTU to LOGOUT?\n");
}

TEST(DwimSuggest, OnlyAddsToTheError) {
    Lisp lisp(DwimMode::Suggest);
    lisp(definition);
    EXPECT_EQ(lisp("(BACK NIL)"), "error: The function REVRESE is not defined, in BACK. Did you mean REVERSE?");
    EXPECT_EQ(lisp("(GETD 'BACK)"), unrepaired);
    EXPECT_EQ(lisp("(LIST (car '(1)))"), "(1)");
}

TEST(DwimOff, DoesNothing) {
    Lisp lisp(DwimMode::Off);
    EXPECT_EQ(lisp("(CNOS 1 2)"), "error: The function CNOS is not defined.");
    EXPECT_TRUE(lisp.submit("(LIST (car '(1)))").error);
}

}  // namespace
}  // namespace reprise
