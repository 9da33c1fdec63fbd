// Random structure operations on commented text, against the command editor on the same structure.
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "core/editor/editor.h"
#include "core/memory/equality.h"
#include "ide/session/drafts/read_draft.h"
#include "ide/session/tools.h"
#include "tests/support/lisp.h"

namespace reprise {
namespace {

class TextMaker {
public:
    explicit TextMaker(unsigned seed) : random(seed) {}

    std::string function() {
        return ";; top\n(defun f (x y) " + comment() + "\n  " + list(2, 3) + "\n  " + list(2, 2) + ") " + comment();
    }

    std::mt19937 random;

private:
    std::string comment() { return "; c" + std::to_string(++comments_) + (random() % 3 == 0 ? " (\"" : ""); }

    std::string list(std::size_t column, int depth) {
        const std::array atoms{"x", "y", "1", "\"s;\"", "'z", "nil"};
        std::string text = std::string("(") + std::array{"f", "cons", "list", "and", "not"}.at(random() % 5);
        const bool isOnLines = random() % 3 > 0;
        for (std::size_t count = 1 + random() % 3; count > 0; --count) {
            const std::string indentation = "\n" + std::string(column + 2, ' ');
            if (isOnLines && random() % 3 == 0) text += " " + comment();
            if (isOnLines && random() % 4 == 0) text += indentation + comment();
            text += isOnLines ? indentation : " ";
            text += depth > 0 && random() % 2 == 0 ? list(column + 2, depth - 1) : atoms.at(random() % atoms.size());
        }
        return text + ")";
    }

    int comments_ = 0;
};

std::set<std::string> commentsOf(const Draft& draft) {
    std::set<std::string> all;
    for (const TextSpan span : draft.outline().lineComments) all.emplace(draft.textOf(span));
    return all;
}

/// Nothing if the command fails.
std::optional<Value> byTheCommandEditor(const std::string& text, const Path& path, const char* command) {
    const Value form = car(ReadDraft({text}).expressions());
    const auto error = errorFrom([&] {
        Editor editor(form);
        for (const std::size_t position : std::span(path).subspan(1))
            editor.chain.descend(static_cast<std::int64_t>(position) + 1);
        editor.runUserCommands(list(intern(command)));
    });
    return error ? std::nullopt : std::optional(form);
}

constexpr std::array commands{"WRAP",  "SPLICE",    "PROMOTE", "SPLIT", "JOIN",      "SLURP",   "BSLURP", "BARF",
                              "BBARF", "TRANSPOSE", "DRAG",    "BDRAG", "DUPLICATE", "COMMENT", "NEGATE"};

/// Returns whether the operation applied.
bool tryOne(const Session& session, TextMaker& maker, std::string& text) {
    const Draft before(text);
    const std::size_t node = maker.random() % before.outline().nodes.size();
    const Path path = before.outline().pathTo(node);
    // The first word stays, since it says how the rest is read.
    if (path.size() < 3 || path[1] < 3 || before.node(before.node(node).parent).kind != Draft::Kind::List) return false;
    const char* command = commands.at(maker.random() % commands.size());
    const DraftResult result = session.transformDraft({text}, path, request::EditCommand{command});
    SCOPED_TRACE(text + "\n" + command + " at " + std::string(before.textOf(node)) + "\n" + result.text);
    const std::optional<Value> wanted = byTheCommandEditor(text, path, command);
    EXPECT_EQ(wanted.has_value(), !result.error) << result.error.value_or("");
    if (!wanted || result.error) return false;
    EXPECT_TRUE(equal(ReadDraft({result.text}).expressions(), list(*wanted)));
    EXPECT_EQ(commentsOf(Draft(result.text)), commentsOf(before));
    const bool isAboutItself =
        before.node(node).kind == Draft::Kind::List && std::set<std::string>{"PROMOTE", "SPLIT"}.count(command) == 0;
    const std::size_t parent = before.node(node).parent;
    const TextSpan enclosing = before.node(isAboutItself ? parent : before.node(parent).parent).span;
    EXPECT_TRUE(result.text.starts_with(before.textOf({0, before.lineStart(enclosing.begin)})));
    EXPECT_TRUE(result.text.ends_with(before.textOf({before.lineEnd(enclosing.end), text.size()})));
    text = result.text;
    return true;
}

TEST(DraftOperations, GiveTheCommandEditorsStructureAndKeepCommentsAndOtherLines) {
    int applied = 0;
    Lisp().with([&](Session& session) {
        for (unsigned seed = 1; seed <= 400 && !testing::Test::HasFailure(); ++seed) {
            TextMaker maker(seed);
            std::string text = maker.function();
            for (int step = 0; step < 25 && !testing::Test::HasFailure(); ++step)
                applied += tryOne(session, maker, text) ? 1 : 0;
        }
    });
    EXPECT_GT(applied, 3000);
}

std::string transformed(const std::string& text, const Path& path, const char* command) {
    DraftResult result;
    Lisp().with(
        [&](Session& session) { result = session.transformDraft({text}, path, request::EditCommand{command}); });
    return result.error.value_or(result.text);
}

TEST(DraftOperations, WhatMovesTakesItsCommentsAlongAndIsIndentedAgain) {
    EXPECT_EQ(transformed("(defun f (x)\n  ;; first\n  (a) ; one\n  (b\n   c))", {0, 3}, "DRAG"),
              "(defun f (x)\n  (b\n   c)\n  ;; first\n  (a)) ; one");
    EXPECT_EQ(transformed("(defun f (x)\n  (when x)\n  (g x ; why\n     1))", {0, 3}, "SLURP"),
              "(defun f (x)\n  (when x\n    (g x ; why\n       1)))");
}

TEST(DraftOperations, WholeFormsAndClausesKeepTheirLines) {
    const std::string first = "(defun a (x) x)";
    const std::string second = ";; two\n(DEFUN B (Y) ; why\n  (LIST Y))";
    EXPECT_EQ(transformed(first + "\n\n" + second + "\n", {1}, "BDRAG"), second + "\n\n" + first + "\n");
    EXPECT_EQ(transformed("(defun b (y) ; why\n  y)\n", {0, 3}, "DUPLICATE"), "(defun b (y) ; why\n  y\n  y)\n");
    EXPECT_EQ(transformed(first + "\n" + second, {1}, "DUPLICATE"), first + "\n" + second + "\n\n" + second.substr(7));
    EXPECT_EQ(transformed("(cond (a 1) ; base\n      (t (f\n          2)))", {0, 1}, "DRAG"),
              "(cond (t (f\n          2))\n      (a 1)) ; base");
    EXPECT_EQ(transformed("(progn 1)\n(list y ; first\n      y)", {0}, "SLURP"),
              "(progn 1\n       (list y ; first\n             y))");
}

TEST(DraftOperations, LayingOutKeepsCommentsAndLetterCase) {
    DraftResult result;
    Lisp().with([&](Session& session) {
        result = session.layOutDraft({"(defun f (x) ; why\n(cond ((null   x) 0)\n(t\n1)))"}, {0});
    });
    EXPECT_EQ(result.text, "(defun f (x) ; why\n  (cond ((null x) 0)\n        (t 1)))");
}

}  // namespace
}  // namespace reprise
