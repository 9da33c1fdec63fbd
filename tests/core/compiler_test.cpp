// What the compiler makes of each kind of form, as DISASSEMBLE lists it.
#include <gtest/gtest.h>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

class Listings : public testing::Test {
protected:
    /// It begins with a new line, as the expected texts do.
    std::string listing(const std::string& argument) {
        EXPECT_EQ(lisp("(DISASSEMBLE " + argument + ")"), "NIL");
        return "\n" + lisp.output;
    }

    Lisp lisp;
};

TEST_F(Listings, InlinedOperandsAreCellsWhereTheyCanBe) {
    EXPECT_EQ(listing("'(LAMBDA (X Y) (LIST (PLUS X 1) (PLUS (CAR X) Y) (IPLUS X (CADR Y)) (CONS 'A Y)))"), R"(
LAMBDA (X Y)
   0  AddCC          X 1 [PLUS]
   1  CarC           X [CAR]
   2  AddSC          Y [PLUS]
   3  Variable       X
   4  CdrC           Y [CDR]
   5  CarS           [CAR]
   6  AddSS          [IPLUS]
   7  ConsCC         'A Y [CONS]
   8  List           4
   9  Return2
)");
}

TEST_F(Listings, TestsJumpWithoutMakingAValue) {
    EXPECT_EQ(listing("'(LAMBDA (X Y) (COND ((AND X (NOT (GEQ X Y))) 'LESS) (T 'OTHER)))"), R"(
LAMBDA (X Y)
   0  TestNilC       X to 4 if true [NULL]
   1  TestLessCC     X Y to 4 if false [LESSP]
   2  Constant       'LESS
   3  Return2
   4  Constant       'OTHER
   5  Return2
)");
}

TEST_F(Listings, CallsOfEachKind) {
    lisp("(DEFINEQ (F (A B C D) A) (Q (NLAMBDA ALL ALL)))");
    EXPECT_EQ(listing("'(LAMBDA (X) (F X) (F 1 2 3 4) (Q A B) (LENGTH X 2) (APPLY* X 1))"), R"(
LAMBDA (X)
   0  Variable       X
   1  Call1          F
   2  Drop           1
   3  Constant       1
   4  Constant       2
   5  Constant       3
   6  Constant       4
   7  Call           F 4
   8  Drop           1
   9  Constant       'Q
  10  Constant       '(A B)
  11  ApplyList
  12  Drop           1
  13  Variable       X
  14  Constant       2
  15  Drop           1
  16  CallBuiltin    LENGTH 1
  17  Drop           1
  18  Variable       X
  19  Constant       1
  20  Apply          1
  21  Return1
)");
}

TEST_F(Listings, OnlyAFreeVariableGoesThroughTheBarrier) {
    EXPECT_EQ(listing("'(LAMBDA (X) (SETQ X 1) (SETQ FREE 2))"), R"(
LAMBDA (X)
   0  Constant       1
   1  SetBound       X
   2  Constant       2
   3  Duplicate
   4  SetFree        FREE
   5  Return1
)");
}

TEST_F(Listings, ALoopJumpsBackwardsInsideItsRegion) {
    EXPECT_EQ(listing("'(LAMBDA (N) (PROG NIL LP (AND (ZEROP N) (RETURN 'DONE)) (SETQ N (SUB1 N)) (GO LP)))"), R"(
LAMBDA (N)
   0  TestZeroC      N to 3 if false [ZEROP]
   1  Constant       'DONE
   2  Return1
   3  SubtractCC     N 1 [IDIFFERENCE]
   4  SetBound       N
   5  Loop           to 0
   6  Constant       NIL
   7  Return1
Prog from 0 until 6, landing at 7, LP at 0
)");
}

TEST_F(Listings, AReturnDropsTheValuesAndBindingsOnItsWay) {
    EXPECT_EQ(listing("'(LAMBDA NIL (LIST (PROG NIL (LIST 1 (LET ((X 2)) (RETURN X))))))"), R"(
LAMBDA NIL
   0  Constant       1
   1  Constant       2
   2  Bind           X
   3  Variable       X
   4  Unbind         1
   5  Slide          1
   6  Jump           to 11
   7  Unbind         1
   8  List           2
   9  Drop           1
  10  Constant       NIL
  11  List           1
  12  Return
Prog from 0 until 10, landing at 11
)");
}

TEST_F(Listings, SelectqKeepsItsSelectorUntilAKeyFits) {
    EXPECT_EQ(listing("'(LAMBDA (X) (SELECTQ X ((A B) 1) 2))"), R"(
LAMBDA (X)
   0  Variable       X
   1  Select         (A B) to 5 if false
   2  Drop           1
   3  Constant       1
   4  Return1
   5  Drop           1
   6  Constant       2
   7  Return1
)");
}

TEST_F(Listings, AnErrorsetIsOnlyARegion) {
    EXPECT_EQ(listing("'(NLSETQ (CAR X))"), R"(
Form
   0  CarC           X [CAR]
   1  List           1
   2  Jump           to 5
   3  TestNilS       to 4 if true
   4  Constant       NIL
   5  Return
Errorset from 0 until 2, landing at 3
)");
}

TEST_F(Listings, AFormThatCannotBeCompiledYetIsDeferred) {
    EXPECT_EQ(listing("'(NLAMBDA ALL (UNKNOWN ALL) (COND 1))"), R"(
NLAMBDA ALL
   0  Evaluate       (UNKNOWN ALL)
   1  Drop           1
   2  Evaluate       (COND 1)
   3  Return1
)");
}

TEST_F(Listings, FollowAMacroThatChanges) {
    lisp("(DEFMACRO PART (X) `(CAR ,X))");
    lisp("(DEFINEQ (F (L) (PART L)))");
    EXPECT_EQ(listing("'F"), "\nF: LAMBDA (L)\n   0  CarC           L [CAR]\n   1  Return1\n");
    lisp("(DEFMACRO PART (X) `(CDR ,X))");
    EXPECT_EQ(listing("'F"), "\nF: LAMBDA (L)\n   0  CdrC           L [CDR]\n   1  Return1\n");
}

TEST_F(Listings, DoNotDependOnWhatWasTranslatedBefore) {
    const std::string loop = "'(LAMBDA (L) (for X in L collect X))";
    const std::string first = listing(loop);
    EXPECT_NE(first.find("$$1"), std::string::npos) << first;
    EXPECT_EQ(listing(loop), first);
}

TEST_F(Listings, CutACircularConstantShort) {
    lisp("(PROGN (SETQ RING (LIST 1)) (RPLACD RING RING) NIL)");
    EXPECT_NE(listing("(LIST 'QUOTE RING)").find("..."), std::string::npos);
}

TEST_F(Listings, AreRefusedWhereThereIsNoBytecode) {
    EXPECT_TRUE(listing("'MAPCAR").starts_with("\nMAPCAR: LAMBDA"));
    EXPECT_NE(lisp("(DISASSEMBLE 'CAR)").find("CAR is written in C++"), std::string::npos);
    EXPECT_NE(lisp("(DISASSEMBLE 'NOWHERE)").find("NOWHERE is not a defined function"), std::string::npos);
    EXPECT_NE(lisp("(DISASSEMBLE 3)").find("3 is not a defined function"), std::string::npos);
}

}  // namespace
}  // namespace reprise
