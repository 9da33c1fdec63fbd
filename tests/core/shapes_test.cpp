// A binding form is described in one place, and every tool then treats it rightly.
#include <gtest/gtest.h>

#include "core/forms/operators.h"
#include "core/forms/walker.h"
#include "core/syntax/printer.h"
#include "core/syntax/reader.h"
#include "ide/session/drafts/draft_navigation.h"
#include "ide/session/drafts/draft_roles.h"
#include "ide/session/drafts/draft_typing.h"
#include "tests/support/lisp.h"

namespace reprise {
namespace {

/// (EACH-OF (variable list) tag form...): the tag is quoted, and the variable is bound for the forms alone.
void declareInARow(Lisp& lisp) {
    lisp.with([](Session&) {
        const auto translate = [](Value form) {
            const Value function = listStar("LAMBDA"_s, list(car(cadr(form))), cdddr(form));
            return list("MAPCAR"_original, cadr(cadr(form)), list("FUNCTION"_original, function));
        };
        defineBuiltin("Control", {"EACH-OF", "SPEC TAG FORMS...", "A loop.", translate,
                                  translating | parts("(BIND OUTSIDE) NIL .. EFFECT RETURN") |
                                      Facts{.layout = {.kind = LayoutKind::Body, .header = 2}}});
    });
}

void declareBySettemplate(Lisp& lisp) {
    lisp("(DEFMACRO EACH-OF ((V L) TAG . FORMS) `(MAPCAR ,L (FUNCTION (LAMBDA (,V) ,@FORMS))))");
    lisp("(SETTEMPLATE 'EACH-OF '((BIND EVAL) NIL .. EFFECT RETURN))");
}

class NewBindingForm : public testing::TestWithParam<void (*)(Lisp&)> {
protected:
    NewBindingForm() {
        GetParam()(lisp);
        lisp.with([this](Session& session) { shapes = session.shapes(); });
    }

    Lisp lisp{DwimMode::Trust};
    ShapeTable shapes;
};

TEST_P(NewBindingForm, DwimCorrectsItsVariableAndLeavesItsData) {
    lisp("(DEFINEQ (ALL (ITEMS) (EACH-OF (ELEMENT ITMES) (ITMES) (LIST ELEMNET))))");
    lisp("(DWIMIFY 'ALL)");
    EXPECT_EQ(lisp("(GETD 'ALL)"), "(LAMBDA (ITEMS) (EACH-OF (ELEMENT ITEMS) (ITMES) (LIST ELEMENT)))");
}

TEST_P(NewBindingForm, InfixAndTheDraftsWarningsKnowWhereItsVariableIsBound) {
    EXPECT_EQ(lisp("(EACH-OF (N '(1 2)) TAG N+1)"), "(2 3)");
    lisp.with([](Session& session) {
        const auto warnings = session.checkDraft({"(LAMBDA NIL (EACH-OF (N N) TAG N+1 N) N+1)"}, {"ALL"});
        ASSERT_EQ(warnings.size(), 2);
        EXPECT_EQ(warnings[0].path, (Path{0, 2, 1, 1}));
        EXPECT_EQ(warnings[1].path, (Path{0, 3}));
    });
}

TEST_P(NewBindingForm, MasterscopeAndRenameSeeItsParts) {
    lisp("(DEFINEQ (ALL NIL (EACH-OF (N ROW) (SHOW N) (SHOW N))) (SHOW (X) X))");
    EXPECT_EQ(lisp("(CDR (CALLS 'ALL))"), "((N) (ROW) NIL)");
    lisp("RENAME THE VARIABLE N TO M");
    lisp("RENAME THE FUNCTION SHOW TO TELL");
    EXPECT_EQ(lisp("(GETD 'ALL)"), "(LAMBDA NIL (EACH-OF (M ROW) (SHOW N) (TELL M)))");
}

TEST_P(NewBindingForm, TheEditorPassesItsVariableToAnExtractedFunction) {
    lisp("(DEFINEQ (ALL (ROW TAG) (EACH-OF (N ROW) TAG (ADD1 N))) (BOTH (N ROW TAG) (EACH-OF (N ROW) TAG N)))");
    lisp("(EDITF ALL F ADD1 (MAKEFN NEXT))");
    lisp("(EDITF BOTH 3 (MAKEFN WHOLE))");
    EXPECT_EQ(lisp("(LIST (ARGLIST 'NEXT) (ARGLIST 'WHOLE) (ALL '(1 2)))"), "((N) (ROW) (2 3))");
}

TEST_P(NewBindingForm, ItsVariableHidesAFieldInWith) {
    lisp("(RECORD SPOT (ROW N))");
    EXPECT_EQ(lisp("(with SPOT '((1 2) 9) (CONS N (EACH-OF (N ROW) TAG N)))"), "(9 1 2)");
}

TEST_P(NewBindingForm, ItIsColouredIndentedAndNamedInTheBreadcrumb) {
    const Draft draft("(EACH-OF (N L) A (F N))");
    const std::vector<Role> roles = rolesOf(draft, shapes);
    EXPECT_EQ((std::vector{roles[1], roles[10], roles[12], roles[15], roles[18]}),
              (std::vector{Role::Keyword, Role::Binding, Role::Plain, Role::Constant, Role::Function}));
    EXPECT_EQ(indentationAt(draft, 16, shapes), 2);
    EXPECT_EQ(indentationAt(Draft("(OTHERFN (N L) A (F N))"), 16, shapes), 9);
    EXPECT_EQ(crumbsOf(draft, {10, 10}, "ALL", shapes).back().label, "variables");
}

TEST_P(NewBindingForm, ItIsPrettyPrintedWithABody) {
    lisp("(PROGN (LINELENGTH 44) (PRINTDEF '(EACH-OF (N ROW) TAG (FIRST-LONG-STEP N) (SECOND-LONG-STEP N)) NIL T))");
    EXPECT_EQ(lisp.output, "(EACH-OF (N ROW) TAG\n  (FIRST-LONG-STEP N)\n  (SECOND-LONG-STEP N))");
}

INSTANTIATE_TEST_SUITE_P(Shapes, NewBindingForm, testing::Values(declareInARow, declareBySettemplate),
                         [](const auto& info) { return info.index == 0 ? "InARow" : "BySettemplate"; });

TEST(Shapes, PrettyprintmacrosLendsALayoutOrPrintsForItself) {
    Lisp lisp;
    lisp(
        "(SETQ PRETTYPRINTMACROS '((WHENEVER . LET) (SECRET LAMBDA (FORM) (PRIN1 \"<hidden>\") NIL) (OLD LAMBDA (FORM) "
        "(CONS 'NEW (CDR FORM)))))");
    lisp("(PROGN (LINELENGTH 40) (PRINTDEF '(WHENEVER (READY NOW) (SECRET 1 2 3 4 5 6 7 8 9) (OLD 1)) NIL T))");
    EXPECT_EQ(lisp.output, "(WHENEVER (READY NOW)\n  <hidden>\n  (NEW 1))");
    lisp("(PUTD 'SPY '(LAMBDA NIL (SECRET 1)))");
    lisp.with([](Session& session) {
        EXPECT_EQ(indentationAt(Draft("(WHENEVER (READY) (F))"), 17, session.shapes()), 2);
        // What is edited or saved must read back.
        EXPECT_EQ(session.sourceOf({Item::Kind::Function, "SPY"}).text, "(LAMBDA NIL (SECRET 1))");
    });
}

/// Lists the variables that a form reads without binding them.
class FreeVariables : public Walker {
public:
    std::string names;

private:
    void visitName(const Mention& mention) override {
        if (mention.part == Part::Value && !environment.hasVariable(mention.name)) names += utf8Name(mention.name);
    }
};

TEST(Shapes, TheWalkerKnowsWhereEachVariableIsBound) {
    Lisp().with([](Session&) {
        for (const auto& [form, free] : {std::pair("(LET ((A A) (B A)) A B C)", "AAC"),
                                         {"(LET* ((A A) (B A) (* C)) A B)", "A"},
                                         {"(PROG (A) L (GO L) B (F A B))", "B"},
                                         {"(LAMBDA (A &OPTIONAL (B C D) . E) A B D E)", "C"},
                                         {"(DESTRUCTURING-BIND (A (B)) A A B)", "A"},
                                         {"(SELECTQ A ((B C) D) (* E) G)", "ADEG"},
                                         {"(collect (F A B C) for A in A bind B_1 (C _ D))", "AD"},
                                         {"(for COUNT in A do PRINT COUNT)", "A"},
                                         {"(for old A in B do A)", "BA"},
                                         {"(create R A _ B C_D using E)", "BDE"},
                                         {"(replace (R A) of B with LIST)", "BLIST"},
                                         {"`(A ,B (,@C) `(,D ,,E) . ,G)", "BCEG"},
                                         {"(MAPCAR A '(LAMBDA (B) (F B C)))", "AC"}}) {
            FreeVariables walker;
            walker.walk(list(readFromText(form)));
            EXPECT_EQ(walker.names, free) << form;
        }
    });
}

}  // namespace
}  // namespace reprise
