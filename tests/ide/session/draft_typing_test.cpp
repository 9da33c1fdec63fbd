#include "ide/session/draft_typing.h"
#include "tests/support/lisp.h"

#include <gtest/gtest.h>

namespace reprise {
namespace {

/// A bar is the caret, and two are a selection.
std::string edited(std::string text, const std::function<TextEdit(const Draft&, TextSpan)>& edit) {
    TextSpan selection{text.find('|'), text.rfind('|')};
    selection.end -= selection.end > selection.begin ? 1 : 0;
    std::erase(text, '|');
    const TextEdit made = edit(Draft(text), selection);
    text.replace(made.span.begin, made.span.end - made.span.begin, made.replacement).insert(made.selection.end, "|");
    if (made.selection.begin != made.selection.end) text.insert(made.selection.begin, "|");
    return made.remark.empty() ? text : text + " " + made.remark;
}

const ShapeTable& standardShapes() {
    static const ShapeTable shapes = [] {
        ShapeTable table;
        Lisp().with([&](Session& session) { table = session.shapes(); });
        return table;
    }();
    return shapes;
}

/// Backspace and Delete are their control characters.
std::string after(std::string text, std::string_view keys) {
    for (const char key : keys) {
        text = edited(text, [&](const Draft& draft, TextSpan selection) {
            if (key == '\b' || key == '\x7f') return erased(draft, selection, key == '\b' ? Side::Before : Side::After);
            return key == '\n' ? brokenLine(draft, selection, standardShapes()) : typed(draft, selection, {&key, 1});
        });
    }
    return text;
}

std::string afterPasting(const std::string& text, std::string_view clipboard) {
    return edited(text, [&](const Draft& draft, TextSpan selection) { return pasted(draft, selection, clipboard); });
}

TEST(Typing, GivesWhatWasTypedWhenThatIsBalanced) {
    const std::string code = R"x((A '(B "c (d") `(E ,F) %( "%"" (* ; "g")))x";
    EXPECT_EQ(after("|", code), code + "|");
}

TEST(Typing, PairsAndSetsApart) {
    EXPECT_EQ(after("(A|B)", "("), "(A (|) B)");
    EXPECT_EQ(after("(A |B|)", "("), "(A (|B))");
    EXPECT_EQ(after("(A |)", "\""), "(A \"|\")");
    EXPECT_EQ(after("(\"a|b\")", "\""), "(\"a%\"|b\")");
    EXPECT_EQ(after("(A (B|  ) C)", ")"), "(A (B)| C)");
    EXPECT_EQ(after("(A |)", ";"), "(A (* ; \"|\"))");
    EXPECT_EQ(after("(A)|", ")"), "(A)| There is no open list to close.");
}

TEST(Typing, DeletionRespectsPairs) {
    EXPECT_EQ(after("(A (B)|)", "\b"), "(A (B|))");
    EXPECT_EQ(after("(A (B)|)", "\b\b\b"), "(A |)");
    EXPECT_EQ(after("(|\"é\" A)", "\x7f\x7f\x7f"), "(| A)");
    EXPECT_EQ(after("(A%)|)", "\b"), "(A|)");
    EXPECT_EQ(after("((A |B) (C| D))", "\b"), "((A |) ( D))");
    EXPECT_NE(after("(*| ; \"a\")", "\b").find("; comment"), std::string::npos);
}

TEST(Typing, LinesIndentThemselves) {
    EXPECT_EQ(after("(LAMBDA (X)| Y)", "\n"), "(LAMBDA (X)\n  |Y)");
    EXPECT_EQ(after("(PLUS é |2)", "\n"), "(PLUS é\n      |2)");
    EXPECT_EQ(after("(COND (T| 1))", "\n"), "(COND (T\n       |1))");
}

TEST(Pasting, RepairsOrRefuses) {
    EXPECT_EQ(afterPasting("(A |)", "(B (C"), "(A (B (C))|) Added 2 closing parentheses. ");
    EXPECT_EQ(afterPasting("(A |)", "B)"), "(A B|) Left out 1 extra closing parenthesis. ");
    EXPECT_EQ(afterPasting("(A |)", "[B (C]"), "(A (B (C))|)");
    EXPECT_EQ(afterPasting("(A |)", "; 5%\r\nB"), "(A (* ; \"5%%\")\nB|) Rewrote 1 comment as (* ; ...). ");
    EXPECT_EQ(afterPasting("(\"|\")", "a\"("), "(\"a%\"(|\")");
    EXPECT_EQ(afterPasting("(A |)", "\"B"),
              "(A |) The text has a string that is never closed, so it was not inserted.");
}

}  // namespace
}  // namespace reprise
