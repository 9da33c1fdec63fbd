#include <QApplication>
#include <QClipboard>
#include <QSignalSpy>
#include <QStatusBar>
#include <random>

#include "ide/desktop/editor/breadcrumb.h"
#include "ide/desktop/editor/editor_actions.h"
#include "tests/ide/desktop/window.h"

namespace reprise {
namespace {

class Editing : public Window {
protected:
    /// Opens F with that body.
    void open(const QString& body) {
        enter("(PUTD 'F '(LAMBDA (X Y) " + body + "))");
        enter("(EDITF F)");
    }
    std::string body() { return qt(draft()).mid(14).chopped(1).toStdString(); }
    std::string aside() { return tab().findChildren<LispText*>().back()->text().simplified().toStdString(); }
};

struct Operation {
    const char* name;
    const char* caretAt;
    const char* keys;
    const char* after;
};

class Operations : public Editing, public testing::WithParamInterface<Operation> {};

TEST_P(Operations, ChangeTheDraftInOneStep) {
    open("(A (B C) (D E) G)");
    clickAt(GetParam().caretAt);
    press(GetParam().keys);
    EXPECT_EQ(body(), GetParam().after);
    press("Ctrl+Z");
    EXPECT_EQ(body(), "(A (B C) (D E) G)");
    press("Ctrl+Shift+Z");
    EXPECT_EQ(body(), GetParam().after);
}

const Operation operations[] = {
    {"Wrap", "C)", "Alt+W", "(A (B (C)) (D E) G)"},
    {"Splice", "(B", "Alt+S", "(A B C (D E) G)"},
    {"Raise", "C)", "Alt+R", "(A C (D E) G)"},
    {"Split", "C)", "Alt+Shift+J", "(A (B) (C) (D E) G)"},
    {"Join", "(B", "Alt+J", "(A (B C D E) G)"},
    {"SlurpForward", "C)", "Alt+L", "(A (B C (D E)) G)"},
    {"SlurpBackward", "(D", "Alt+Shift+L", "(A ((B C) D E) G)"},
    {"BarfForward", "(B", "Alt+B", "(A (B) C (D E) G)"},
    {"BarfBackward", "(B", "Alt+Shift+B", "(A B (C) (D E) G)"},
    {"Transpose", "(B", "Alt+T", "(A (D E) (B C) G)"},
    {"DragUp", "G)", "Alt+U", "(A (B C) G (D E))"},
    {"DragDown", "(D", "Alt+D", "(A (B C) G (D E))"},
    {"Duplicate", "(B", "Ctrl+D", "(A (B C) (B C) (D E) G)"},
    {"CommentOut", "(D", "Ctrl+/", "(A (B C) ; (D E) G)"},
    {"Negate", "(B", "Alt+N", "(A (NOT (B C)) (D E) G)"},
    {"Cut", "(B", "Ctrl+X", "(A (D E) G)"},
    {"DeleteWord", "G)", "Ctrl+Del", "(A (B C) (D E) )"},
};
INSTANTIATE_TEST_SUITE_P(ByKey, Operations, testing::ValuesIn(operations),
                         [](const auto& info) { return info.param.name; });

TEST_F(Editing, MovesAndSelectsByExpression) {
    open("(COND (X 1) (T (TIMES X Y)))");
    clickAt("(X 1");
    for (const auto& [keys, wanted] :
         std::vector<std::pair<const char*, const char*>>{{"Alt+Right", "(X 1)"},
                                                          {"Alt+Right", "(T (TIMES X Y))"},
                                                          {"Alt+Down", "T"},
                                                          {"Alt+Right Alt+Down Alt+Right Alt+Right", "Y"},
                                                          {"Alt+Shift+Up Alt+Shift+Up", "(T (TIMES X Y))"},
                                                          {"Alt+Shift+Down Alt+Shift+Down", "Y"},
                                                          {"Alt+Left", "X"},
                                                          {"Alt+Up", "(TIMES X Y)"}}) {
        press(keys);
        EXPECT_EQ(selected(), wanted) << keys;
    }
    EXPECT_EQ(the<Breadcrumb>().text().remove(QRegularExpression("<[^>]*>")).toStdString(),
              "F › COND › clause 2 › TIMES");
    click(the<Breadcrumb>(),
          {the<Breadcrumb>().fontMetrics().horizontalAdvance("F › CO"), the<Breadcrumb>().height() / 2});
    EXPECT_EQ(selected(), body());
    EXPECT_FALSE(tab().hasDraft());
}

TEST_F(Editing, ClickingAgainTakesTheEnclosingExpressionAndDraggingMovesIt) {
    open("(LIST (CAR X) (CDR Y) 3)");
    clickAt("CAR");
    const QPoint start = editor().pointAt(editor().selection().begin + 1);
    QTest::mouseDClick(editor().viewport(), Qt::LeftButton, {}, start);
    EXPECT_EQ(selected(), "CAR");
    click(*editor().viewport(), start);
    EXPECT_EQ(selected(), "(CAR X)");
    const QPoint end = editor().pointAt(editor().draft().text().find("3)") + 1);
    QTest::mousePress(editor().viewport(), Qt::LeftButton, {}, start);
    QTest::mouseMove(editor().viewport(), end);
    QTest::mouseRelease(editor().viewport(), Qt::LeftButton, {}, end);
    EXPECT_EQ(body(), "(LIST (CDR Y) 3 (CAR X))");
}

TEST_F(Editing, TakesTheClipboardAndAnInputMethod) {
    open("(LIST X)");
    press("Ctrl+End Left Left Space");
    QApplication::clipboard()->setText("(CAR Y");
    // The status bar clears a remark after a while.
    const QSignalSpy messages(window.statusBar(), &QStatusBar::messageChanged);
    press("Ctrl+V Space");
    EXPECT_TRUE(messages.contains(QVariantList{"Added 1 closing parenthesis. "}));
    QInputMethodEvent composing("ni", {});
    QApplication::sendEvent(&editor(), &composing);
    EXPECT_EQ(body(), "(LIST X (CAR Y) ni)");
    QInputMethodEvent committing;
    committing.setCommitString("(日");
    QApplication::sendEvent(&editor(), &committing);
    EXPECT_EQ(body(), "(LIST X (CAR Y) (日))");
}

TEST_F(Editing, ExtractsAFunctionAndGoesThereAndBack) {
    open("(LIST (ADD1 Y) X)");
    clickAt("(ADD1");
    press("Alt+X");
    type("next");
    press("Return Escape");
    EXPECT_EQ(body(), "(LIST (NEXT Y) X)");
    press("F12");
    EXPECT_EQ(draft(), "(LAMBDA (Y) (ADD1 Y))");
    press("Shift+F12");
    EXPECT_EQ(tab().item().name, "F");
}

TEST_F(Editing, EvaluatesAndTranslates) {
    open("(LIST (PLUS 20 22) (if X then 1 else 2))");
    clickAt("(PLUS");
    press("Ctrl+E");
    EXPECT_TRUE(transcript().ends_with("\n42"));
    clickAt("(if");
    press("Alt+M");
    EXPECT_EQ(aside(), "(COND (X 1) (T 2))");
}

TEST_F(Editing, FindsAndReplacesStructure) {
    open("(LIST (CAR X) (CDR X) (CAR (F Y)))");
    press("Ctrl+F");
    type("(car &)");
    press("Return Return");
    EXPECT_EQ(selected(), "(CAR (F Y))");
    press("Tab");
    type("0");
    clickButton("Replace");
    EXPECT_EQ(body(), "(LIST (CAR X) (CDR X) 0)");
    clickButton("Replace All");
    EXPECT_EQ(body(), "(LIST 0 (CDR X) 0)");
}

TEST_F(Editing, TheCommandLineWorksOnTheCurrentExpression) {
    open("(LIST (CAR X) Y)");
    clickAt("(CAR");
    press("Ctrl+L");
    type("(mbd not) p");
    press("Return");
    EXPECT_EQ(aside(), "(NOT (CAR X))");
    type("(BO 7)");
    press("Return");
    EXPECT_NE(aside().find("(BO 7)"), std::string::npos);
    EXPECT_EQ(body(), "(LIST (NOT (CAR X)) Y)");
}

TEST_F(Editing, CompletesTipsAndMarksUnknownNames) {
    open("(REVRESE X)");
    clickAt("REVRESE");
    EXPECT_NE(labelsOf(tab()).find("Did you mean REVERSE?"), std::string::npos);
    press("Alt+Shift+Up");
    type("drever");
    press("Tab");
    EXPECT_EQ(body(), "(DREVERSE X)");
    EXPECT_NE(labelsOf(tab()).find("(DREVERSE L)"), std::string::npos) << labelsOf(tab());
    press("Alt+Shift+Up");
    type("mapc");
    press("Ctrl+Space Down Return");
    EXPECT_EQ(body(), "(MAPCAR X)");
}

TEST_F(Editing, AcceptKeepsUnchangedCellsAndExactSpelling) {
    open(R"((* ; "50%% done") (mixedCase "a  %"b%"" %( 1.5) (ADD1 X))");
    enter("(SETQ KEPT (CADDDR (GETD 'F)))");
    clickAt("ADD1");
    press("Alt+Shift+Up");
    type("SUB1");
    EXPECT_EQ(the<EditorArea>().titleOf(&tab()).toStdString(), "F •");
    press("Ctrl+Return");
    EXPECT_EQ(the<EditorArea>().titleOf(&tab()).toStdString(), "F");
    EXPECT_EQ(enter("(EQ KEPT (CADDDR (GETD 'F)))"), "T");
    EXPECT_EQ(enter("(CDDR (GETD 'F))"), R"(((* ; "50%% done") (mixedCase "a  %"b%"" %( 1.5) (SUB1 X)))");
}

TEST_F(Editing, AChangeFromElsewhereKeepsBothAndLetsTheUserChoose) {
    open("(ADD1 X)");
    clickAt("(ADD1");
    press("Alt+N");
    enter("(EDITF F (R ADD1 SUB1))");
    EXPECT_EQ(body(), "(NOT (ADD1 X))");
    EXPECT_EQ(aside(), "(LAMBDA (X Y) (SUB1 X))");
    clickButton("Take the Change");
    EXPECT_EQ(body(), "(SUB1 X)");
    press("Ctrl+2 Ctrl+Z");
    EXPECT_EQ(body(), "(NOT (ADD1 X))");
}

TEST_F(Editing, ClosingADraftAsks) {
    open("X");
    press("Ctrl+End Left");
    type(" Y");
    press("Ctrl+W");
    clickButton("Cancel");
    EXPECT_EQ(body(), "X Y");
    chooseFromMenu("Close Tab");
    clickButton("Discard");
    EXPECT_EQ(the<EditorArea>().currentEditor(), nullptr);
}

TEST_F(Editing, VariablesRecordsAndMacrosHaveTabsToo) {
    enter("(PROGN (SETQ V '(1 2)) (RECORD R (A B)) (PUTPROP 'M 'MACRO '((X) (LIST X))) (PUTPROP 'P 'COLOUR 'RED))");
    for (const auto& [input, addition] : {std::pair("(EDITV V)", " 3"),
                                          {"(EDITREC R)", " B _ 7"},
                                          {"(EDITM M)", " (LIST X X)"},
                                          {"(EDITP P)", " SIZE 9"}}) {
        enter(input);
        press(draft().starts_with("(PUTPROP") ? "Ctrl+End Left Left" : "Ctrl+End Left");
        type(addition);
        press("Ctrl+Return");
    }
    EXPECT_EQ(enter("(LIST V (create R) (M 1) (GETPROP 'P 'SIZE))"), "((1 2 3) (NIL 7) (1 1) 9)");
}

TEST_F(Editing, RandomKeysLeaveTheTextReadableAndUndoIsExact) {
    open("(* ; \"note\") (COND ((NULL X) '(A . B)) (T `(,X \"s%\"t\" (F (CDR X) Y))))");
    const std::string original = editor().draft().text();
    QStringList chords{"Left",       "Right",     "Up",  "Down",           "Home",   "End",    "Shift+Right",
                       "Shift+Down", "Backspace", "Del", "Ctrl+Backspace", "Return", "Ctrl+X", "Ctrl+V"};
    for (const auto table : {structureActions().first(structureActions().size() - 1), movingActions()}) {
        for (const EditorAction& action : table) {
            if (action.title != nullptr) chords.append(action.keys);
        }
    }
    const std::string characters = "()[]\"%;'`,#|\\.*@ Ab1";
    for (unsigned seed = 1; seed <= 30; ++seed) {
        std::mt19937 random(seed);
        std::vector<std::string> steps{original};
        for (int count = 0; count < 120; ++count) {
            const bool isChord = random() % 3 > 0;
            const QString key = isChord ? chords[static_cast<qsizetype>(random() % chords.size())]
                                        : QString(characters[random() % characters.size()]);
            isChord ? QTest::keySequence(&editor(), QKeySequence(key)) : QTest::keyClicks(&editor(), key);
            const std::string text = editor().draft().text();
            const auto error = workbench.lisp.ask([text](const Session& session) {
                return session.transformDraft({text}, {}, request::EditCommand{"^"}).error;
            });
            ASSERT_EQ(error.value_or("no answer").value_or(""), "")
                << steps.back() << "\nthen " << key.toStdString() << "\n"
                << text;
            if (text != steps.back()) steps.push_back(text);
        }
        // Letters typed in a row are one step, so undoing may skip states, but it never makes one up.
        for (auto step = steps.rbegin(); editor().draft().text() != original;) {
            QTest::keySequence(&editor(), QKeySequence::Undo);
            step = std::find(step + 1, steps.rend(), editor().draft().text());
            ASSERT_NE(step, steps.rend());
        }
    }
}

}  // namespace
}  // namespace reprise
