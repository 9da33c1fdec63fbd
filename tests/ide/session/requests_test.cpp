// Requests, with names and paths that would break any text that was glued together from them.
#include <gtest/gtest.h>

#include "tests/support/lisp.h"

namespace reprise::request {
namespace {

using Action = OnEvents::Action;

const std::string oddName = R"(my% %(odd%)% %"5%%%")";
const std::string oddPath = R"(it's (a) "5%" file)";
const std::string oddLiteral = R"("it's (a) %"5%%%" file)";

class Requests : public testing::Test {
protected:
    /// The value, or "error: " and the message.
    std::string perform(const EventRequest& request) {
        const Reply reply = lisp.perform(request);
        return reply.error ? "error: " + *reply.error : reply.value.value_or("");
    }

    std::string lastEvent() {
        std::string text;
        lisp.with([&](Session& session) { text = session.events("", 1).at(0).text; });
        return text;
    }

    QueryAnswer ask(const QueryRequest& query) {
        QueryAnswer answer;
        lisp.with([&](Session& session) { answer = session.ask(query); });
        return answer;
    }

    std::string edited(const std::string& text, const Path& selection, const EditRequest& request) {
        DraftResult result;
        lisp.with([&](Session& session) { result = session.transformDraft({text}, selection, request); });
        return result.error ? "error" : result.text;
    }

    void defineOddFunction() { ASSERT_FALSE(lisp.submit("(DEFINEQ (" + oddName + " (LAMBDA (n) (ADD1 n))))").error); }
    std::string callOddFunction() { return lisp("(PROGN (" + oddName + " 1))"); }

    const Item odd{Item::Kind::Function, oddName};
    Lisp lisp;
};

TEST_F(Requests, AreShownAsTheyWouldBeTyped) {
    const Item macro{Item::Kind::Macro, oddName};
    const std::pair<EventRequest, std::string> rows[] = {
        {Load{oddPath}, "(LOAD " + oddLiteral + "\")"},
        {Load{std::string(200, 'a')}, "(LOAD \"" + std::string(200, 'a') + "\")"},
        {LoadDeck{"a"}, "(LOADDECK \"a\")"},
        {LoadExample{"HANOI"}, "(EXAMPLE 'HANOI)"},
        {AnalyzeFiles{"a"}, "(ANALYZEFILES \"a\")"},
        {SaveFiles{}, "(SAVEFILES)"},
        {SaveFilesWithNewCode{.path = "a"}, "(SAVEFILES \"a\")"},
        {SaveFilesWithNewCode{.path = "a", .mayOverwrite = true}, "(SAVEFILES \"a\" 'OVERWRITE)"},
        {MoveToFile{macro, "A% B"}, "(MOVETOFILE 'A% B '" + oddName + " 'MACROS)"},
        {RemoveFromFiles{odd}, "(DELFROMFILES '" + oddName + " 'FNS)"},
        {RestoreVersion{odd, 2}, "(RESTOREVERSION '" + oddName + " 2 'FNS)"},
        {UndoLast{}, "(UNDO)"},
        {OnEvents{Action::Redo, {3, 5}}, "REDO 3 AND 5"},
        {OnEvents{Action::Show, {3}}, "?? 3"},
        {EvaluateExpression{"(F\n  1)"}, "(F\n  1)"},
        {EvaluateExpression{"(f 1)"}, "(PROGN (f 1))"},
        {TraceExpression{"(f 1)"}, "(TRACEFORM (f 1))"},
        {TraceInput{"(f 1)"}, "(traceform (f 1))"},
        {SaveTrace{"a"}, "(SAVETRACE \"a\")"},
        {SetBreakpoint{oddName, {2, 0}}, "(BREAKIN " + oddName + " (BEFORE 3 1))"},
        {ClearBreakpoint{"F", {2}}, "(UNBREAKIN F (BEFORE 3))"},
        {ContinueBreak{}, "OK"},
        {StepBreak{}, "STEP"},
        {AbortBreak{}, "^"},
        {RetryCall{0}, "AGAIN"},
        {RetryCall{2}, "AGAIN 2"},
        {InspectLastValue{}, "(INSPECT IT)"},
        {InspectEventValue{4}, "(INSPECT (VALUEOF 4))"},
        {InspectVariable{"x", "F", 1}, "(INSPECT (EVALV 'x (STKPOS 'F -2)))"},
        {SaveCallGraph{"F", "a", 2}, "(SAVECALLGRAPH 'F \"a\" 2)"},
        {Rename{NameKind::Field, "OLD", "new"}, "RENAME THE FIELD OLD TO NEW"},
        {Rename{NameKind::Variable, "old", "new"}, "RENAME THE VARIABLE old TO new"},
        {AskMasterscope{"for x in who calls f do x"}, ". for x in who calls f do x"},
    };
    lisp.with([&](Session& session) {
        for (const auto& [request, text] : rows) EXPECT_EQ(session.textOf(request), text);
        EXPECT_EQ(session.wordsOf(FindUsers{FindUsers::Relation::Sets, oddName}), "WHO SETS '" + oddName);
    });
}

TEST_F(Requests, AreUndoneRedoneAndFoundByName) {
    writeFile(oddPath, "(SETQ LOADS (ADD1 LOADS))");
    lisp("(SETQ LOADS 0)");
    const int event = lisp.perform(Load{oddPath}).event;
    EXPECT_EQ(lastEvent(), "(LOAD " + oddLiteral + "\")");
    perform(OnEvents{Action::Redo, {event}});
    EXPECT_EQ(lisp("LOADS"), "2");
    perform(UndoLast{});
    EXPECT_EQ(lisp("LOADS"), "1");
    lisp("REDO LOAD");
    EXPECT_EQ(lisp("LOADS"), "2");
}

TEST_F(Requests, MeanTheBuiltInsWhateverTheUserDefines) {
    writeFile("one.lisp", "(SETQ LOADS (ADD1 LOADS))");
    lisp("(SETQ LOADS 0)");
    for (const std::string name : {"LOAD", "UNDO", "TRACEFORM", "VALUEOF", "INSPECT"})
        ASSERT_FALSE(lisp.submit("(DEFINEQ (" + name + " (NLAMBDA ALL 'MINE)))").error);
    lisp("(SETQ LISPXMACROS '((REDO 'MINE)))");
    const int event = lisp.perform(Load{"one.lisp"}).event;
    EXPECT_EQ(lastEvent(), "(LOAD \"one.lisp\")");
    perform(OnEvents{Action::Redo, {event}});
    EXPECT_EQ(lisp("LOADS"), "2");
    perform(UndoLast{});
    const Reply loads = lisp.submit("LOADS");
    EXPECT_EQ(loads.value, "1");
    EXPECT_EQ(perform(InspectEventValue{loads.event}), "1");
    EXPECT_EQ(perform(TraceInput{"(add1 1)"}), "2");
    EXPECT_EQ(lisp("(LOAD)"), "MINE");
}

TEST(RequestsInAWorkspace, AreRedoneAfterARestart) {
    const ScratchFolder folder;
    const std::string workspace = std::filesystem::absolute("work.reprise");
    const std::string path = std::filesystem::absolute(oddPath);
    writeFile(path, "(SETQ LOADS (ADD1 LOADS))");
    int event = 0;
    {
        Lisp lisp;
        lisp.open(workspace);
        lisp("(SETQ LOADS 0)");
        event = lisp.perform(Load{path}).event;
    }
    Lisp lisp;
    lisp.open(workspace);
    lisp.perform(OnEvents{Action::Redo, {event}});
    EXPECT_EQ(lisp("LOADS"), "2");
}

TEST_F(Requests, SaveAndMoveDefinitions) {
    defineOddFunction();
    EXPECT_FALSE(lisp.perform(SaveFilesWithNewCode{.path = oddPath + ".lisp"}).error);
    EXPECT_NE(readFile(oddPath + ".lisp").find(oddName), std::string::npos);
    std::string file;
    lisp.with([&](Session& session) { file = session.items().at(0).file; });
    perform(RemoveFromFiles{odd});
    EXPECT_EQ(lisp("(WHEREIS '" + oddName + ")"), "NIL");
    perform(MoveToFile{odd, file});
    EXPECT_EQ(lisp("(WHEREIS '" + oddName + ")"), "(" + file + ")");
}

TEST_F(Requests, RestoreAVersion) {
    lisp.open("work.reprise");
    defineOddFunction();
    lisp("(EDITF " + oddName + " (R ADD1 SUB1))");
    EXPECT_EQ(callOddFunction(), "0");
    perform(RestoreVersion{odd, 1});
    EXPECT_EQ(callOddFunction(), "2");
}

TEST_F(Requests, SetAndClearABreakpoint) {
    defineOddFunction();
    perform(SetBreakpoint{oddName, {2}});
    lisp.with([&](Session& session) { EXPECT_EQ(session.breakpointsOf(oddName), std::vector<Path>{{2}}); });
    perform(ClearBreakpoint{oddName, {2}});
    lisp.with([&](Session& session) { EXPECT_TRUE(session.breakpointsOf(oddName).empty()); });
}

TEST_F(Requests, AskAboutANameAndRenameIt) {
    defineOddFunction();
    lisp("(DEFINEQ (TOP (LAMBDA NIL (" + oddName + " 1))))");
    EXPECT_EQ(ask(FindUsers{FindUsers::Relation::Calls, oddName}).value, "(TOP)");
    EXPECT_EQ(ask(PreviewRename{NameKind::Function, oddName}).places.size(), 1U);
    EXPECT_FALSE(ask(CheckProgram{}).error);
    EXPECT_FALSE(lisp.perform(SaveCallGraph{oddName, oddPath + ".dot", 1}).error);
    EXPECT_NE(readFile(oddPath + ".dot").find("TOP"), std::string::npos);
    EXPECT_TRUE(lisp.perform(Rename{NameKind::Function, oddName, "two words"}).error);
    EXPECT_TRUE(lisp.perform(Rename{NameKind::Function, oddName, "(open"}).error);
    EXPECT_EQ(perform(Rename{NameKind::Function, oddName, "two% words"}), "two% words");
    EXPECT_EQ(lisp("(GETD 'TOP)"), "(LAMBDA NIL (two% words 1))");
}

TEST_F(Requests, KeepTheLetterCaseOfADraftButRaiseAnInput) {
    EXPECT_EQ(perform(EvaluateExpression{"'(a B)"}), "(a B)");
    EXPECT_EQ(perform(TraceExpression{"'a"}), "a");
    EXPECT_EQ(perform(TraceInput{"(list 'a]"}), "(A)");
    EXPECT_EQ(perform(TraceInput{"(LIST 'a) ; a comment"}), "(a)");
}

TEST_F(Requests, InspectATracedCall) {
    lisp("(DEFINEQ (" + oddName + " (LAMBDA (X) X)))");
    const auto traced = [&](const std::string& argument) {
        return lisp.submit("(TRACEFORM (" + oddName + " " + argument + "))").trace;
    };
    const auto arrow = traced("\"a → b\"");
    EXPECT_EQ(perform(InspectTracedCall{.recording = arrow}), "((" + oddName + " \"a → b\"))");
    EXPECT_EQ(perform(InspectTracedCall{.recording = arrow, .withOutcome = true}),
              "((" + oddName + " \"a → b\") \"a → b\")");
    for (const char* cutShort : {"(for I to 100 collect I)", "(ALLOCSTRING 100 'A)"}) {
        lisp.perform(InspectTracedCall{.recording = traced(cutShort), .withOutcome = true});
        EXPECT_EQ(lisp("(LENGTH IT)"), "2") << cutShort;
    }
}

TEST_F(Requests, ThatCannotBeReadAreFailedEvents) {
    EXPECT_TRUE(lisp.perform(LoadExample{"(open"}).error);
    EXPECT_EQ(lastEvent(), "a request that cannot be read");
}

TEST_F(Requests, EditADraft) {
    EXPECT_EQ(edited("(A (B) C)", {0, 1}, EditCommand{"SLURP"}), "(A (B C))");
    EXPECT_EQ(edited("(A B C)", {0, 0}, MoveExpression{{0, 2}, MoveExpression::Side::After}), "(B C A)");
    EXPECT_EQ(edited("(F " + oddName + ")", {0}, ReplaceNext{oddName, "\"%1 (\""}), "(F \"1 (\")");
    EXPECT_EQ(edited("(F a A)", {0}, ReplaceAll{"a", "b"}), "(F b A)");
    EXPECT_EQ(edited("(F (G 1) (G 2))", {0}, ReplaceAll{"(g &]", "x"}), "(F X X)");
    EXPECT_EQ(edited("(F)", {0}, FindNext{"G"}), "error");
    // A closer in the pattern does not end the command, and so cannot begin another.
    EXPECT_EQ(edited("(F G)", {0}, FindNext{"G) (: H) (F H"}), "error");
}

}  // namespace
}  // namespace reprise::request
