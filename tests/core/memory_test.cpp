#include <gtest/gtest.h>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

TEST(Collector, StressChangesNoAnswer) {
    const std::vector<std::string> inputs{
        "(DATATYPE NODE (KEY KIDS))",
        "(DEFMACRO TWICE (X) `(LIST ,X ,X))",
        "(DEFINEQ (TREE (LAMBDA (N) (create NODE KEY _ (TIMES N 1.5 (EXPT 2 70)) KIDS _ (AND (GREATERP N 0) (TWICE "
        "(TREE (SUB1 N))))))))",
        "(DEFINEQ (KEYS (LAMBDA (X) (CONS (fetch KEY of X) (for K in (fetch KIDS of X) join (KEYS K))))))",
        "(SORT (KEYS (TREE 2)) (FUNCTION (LAMBDA (A B) (LESSP A B))))",
        "(LET ((H (HASHARRAY))) (for I to 9 do (PUTHASH I (CONCAT I \"x\") H)) (RESETLST (NLSETQ (ERROR 1)) (GETHASH 7 "
        "H)))",
        "(EDITF KEYS (R CONS LIST) F for (MBD REVRESE))",
        "(TRACEFORM (KEYS (TREE 1)))",
        "WHO CALLS TREE",
        "UNDO EDITF",
        "(GETD 'KEYS)"};
    const auto answers = [&](const char* stress) {
        Lisp lisp(DwimMode::Trust);
        EXPECT_EQ(lisp(stress), "NIL");
        std::vector<std::string> all;
        for (const std::string& input : inputs) {
            const Reply reply = lisp.submit(input);
            EXPECT_EQ(reply.error, std::nullopt);
            all.push_back(reply.value.value_or(""));
        }
        lisp("(GCSTRESS NIL)");
        return all;
    };
    const auto calm = answers("(GCSTRESS NIL)");
    EXPECT_EQ(answers("(GCSTRESS T)"), calm);
}

TEST(Collector, MarksAnyShapeOfData) {
    Lisp lisp;
    lisp(
        "(PROGN (SETQ LEFT (SETQ BOTH NIL)) (for I to 3000000 do (SETQ LEFT (CONS LEFT I)) (SETQ BOTH (CONS BOTH (LIST "
        "I)))))");
    lisp("(RECLAIM)");
    EXPECT_EQ(lisp("(bind (X _ LEFT) (Y _ BOTH) while X sum (PLUS (CDR X) (CADR Y)) repeatwhile (PROGN (SETQ X (CAR "
                   "X)) (SETQ Y (CAR Y))))"),
              "9000003000000");
}

TEST(Collector, GarbageDoesNotCountAgainstTheLimit) {
    Lisp lisp;
    lisp("(HEAPLIMIT 32)");
    EXPECT_EQ(lisp("(for I to 5000000 count (LIST I I I I))"), "5000000");
}

}  // namespace
}  // namespace reprise
