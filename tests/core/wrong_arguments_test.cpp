// Every built-in gets each kind of value in each position. It may answer or object, but must end, and leave Lisp sound.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "core/base/errors.h"
#include "core/base/native_stack.h"
#include "core/eval/machine.h"
#include "core/eval/stack.h"
#include "core/forms/builtin.h"
#include "core/memory/lists.h"
#include "core/memory/numbers.h"
#include "core/memory/trees.h"
#include "core/syntax/reader.h"
#include "tests/support/lisp.h"

namespace reprise {
namespace {

/// Forms, so that each call gets values that no earlier one has changed.
constexpr const char* kinds =
    R"((NIL T 'WORD 'MINE 0 3 -7 MAX.SMALLP MIN.SMALLP (EXPT 10 30) 2.5 1E300 (CONCAT) (CONCAT "some text")
    (LIST 'A 2) (CONS 'A 'B) (LIST (LIST 'A 1) (LIST NIL)) (ARRAY 0) (ARRAY 2) (HASHARRAY) (NCREATE 'THING) (GETD 'CAR)
    (OPENSTRINGSTREAM "(A") (COPYREADTABLE T) (RING) (KNOT)))";

/// These are loops, and go on for as long as a number says or a list lasts.
bool isLoopOver(Value function, Value kind) {
    const bool isEndless = kind == "MAX.SMALLP"_s || car(kind) == "EXPT"_s || (kind.isFloat() && toDouble(kind) > 100);
    const char* overNumbers = "(RPT RPTQ FRPTQ DISMISS BLOCK TIME TIMEALL)";
    const char* overLists =
        "(MAP MAPC MAPCAR MAPLIST MAPCON MAPCONC MAP2C MAP2CAR SUBSET EVERY SOME NOTANY NOTEVERY MAPRINT MERGE)";
    return (isEndless && memb(function, readFromText(overNumbers))) ||
           (car(kind) == "RING"_s && memb(function, readFromText(overLists)));
}

void callOnce(const Builtin& builtin, Value forms) {
    ListBuilder arguments;
    for (const Value form : elements(forms)) arguments.add(evaluate(form));
    heap().stress = false;
    try {
        const bool isSyntax = builtin.kind == BuiltinKind::ClispWord || builtin.kind == BuiltinKind::Notation;
        isSyntax ? evaluate(cons(builtin.name, arguments.list())) : apply(&builtin, arguments.list());
    } catch (const LispError& error) {
        EXPECT_TRUE(!error.problem.empty() || error.kind == ErrorKind::User) << describe(cons(builtin.name, forms));
    }
    EXPECT_EQ(machine.frame, machine.firstFrame) << describe(cons(builtin.name, forms));
    EXPECT_EQ(bindingStack.top, bindingStack.first) << describe(cons(builtin.name, forms));
}

/// The other positions get a plain value, since most built-ins look no further after a wrong one.
void callEveryWay(const Builtin& builtin) {
    // An undocumented helper that is written in Lisp is reached through its callers.
    if (builtin.help.empty() && builtin.lispBody) return;
    const int count = builtin.evaluatesArguments() && builtin.arity() >= 0 ? builtin.arity() : 3;
    for (const Value kind : elements(readFromText(kinds))) {
        if (isLoopOver(builtin.name, kind)) continue;
        for (const Value other :
             elements(count > 1 ? cons(kind, readFromText("(NIL 1 'MINE (LIST 'A 2))")) : list(NIL))) {
            for (int position = 0; position < (other == kind ? 1 : std::max(count, 1)); ++position) {
                ListBuilder forms;
                for (int index = 0; index < count; ++index) forms.add(index == position ? kind : other);
                callOnce(builtin, forms.list());
            }
        }
    }
}

constexpr std::size_t shares = 4;

class WrongArguments : public testing::TestWithParam<std::size_t> {};

TEST_P(WrongArguments, AreAnsweredOrRefused) {
    std::size_t count = 0;
    Lisp().with([&](Session&) { count = allBuiltins().size(); });
    ASSERT_GT(count, 700U);
    for (std::size_t index = GetParam(); index < count; index += shares) {
        Lisp lisp(DwimMode::Off);
        lisp(
            "(PROGN (DATATYPE THING (PART)) (DEFINEQ (MINE (X) NIL) (RING NIL (LET ((L (LIST 1 2))) (NCONC L L))) "
            "(KNOT NIL (LET ((L (LIST 1 2))) (RPLACA L L)))))");
        lisp.with([&](Session&) {
            // A list that contains itself is followed until a stack is full, so both are made small.
            nativeStackFloor = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - 400'000;
            Frame* const frameLimit = std::exchange(machine.frameLimit, machine.firstFrame + 10'000);
            callEveryWay(*allBuiltins().at(index));
            machine.frameLimit = frameLimit;
            EXPECT_TRUE(equal(evaluate(readFromText("(LIST 1 (ADD1 1))")), readFromText("(1 2)")));
        });
    }
}

INSTANTIATE_TEST_SUITE_P(EveryBuiltIn, WrongArguments, testing::Range<std::size_t>(0, shares));

}  // namespace
}  // namespace reprise
