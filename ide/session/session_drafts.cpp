// A draft is the text of something being edited in the window. Each operation reads it, works on the
// structure with the editor's own commands, and prints it again.
#include "core/base/setting.h"
#include "core/editor/editable.h"
#include "core/editor/editor.h"
#include "core/eval/hooks.h"
#include "core/eval/translator.h"
#include "core/forms/builtin.h"
#include "core/forms/pretty_printer.h"
#include "core/forms/products.h"
#include "core/memory/trees.h"
#include "core/syntax/outline.h"
#include "core/syntax/reader.h"
#include "dwim/unknown_names.h"
#include "ide/session/request_edits.h"
#include "ide/session/request_parts.h"
#include "ide/session/session.h"
#include "ide/session/tools.h"
#include "masterscope/harmless.h"

namespace reprise {
namespace {

/// The list of the draft's top-level expressions, spelled exactly as they are.
Value readDraft(const std::string& text) {
    StringStream& input = *openText(fromUtf8(text));
    const Outline outline(input.text());
    const auto at = [&](std::size_t position) { return input.describePosition(static_cast<std::int64_t>(position)); };
    if (!outline.lineComments.empty()) {
        fail(ErrorKind::Syntax, NIL, "A definition has no place for the ; comment at {}. Write (* ; \"text\") instead",
             at(outline.lineComments.front().begin));
    }
    if (!outline.strayClosers.empty())
        fail(ErrorKind::Syntax, NIL, "The closing bracket at {} has nothing to close",
             at(outline.strayClosers.front()));
    ListBuilder expressions;
    for (Reader reader(input, standardTable(Dialect::TypeIn)); reader.hasMore();) expressions.add(reader.read());
    return expressions.list();
}

/// Gathers what is printed at the terminal while it exists.
class CapturedOutput {
public:
    explicit CapturedOutput(std::string& text)
        : show_(std::exchange(terminal().show, [&text](TextView more) { text += toUtf8(more); })),
          column_(std::exchange(terminal().column, 0)) {}
    ~CapturedOutput() {
        terminal().show = show_;
        terminal().column = column_;
    }
    CapturedOutput(const CapturedOutput&) = delete;
    CapturedOutput& operator=(const CapturedOutput&) = delete;

private:
    std::function<void(TextView)> show_;
    std::int64_t column_;
};

/// Paths here start with the position among the top-level expressions, as an outline's do.
void runOnDraft(DraftResult& draft, const EditCommands& commands) {
    const CapturedOutput captured(draft.output);
    const Value expressions = readDraft(draft.text);
    // With its whole text in a list of its own, an atom or several expressions can be edited like any element.
    const bool isOneList = car(expressions).isCons() && !cdr(expressions);
    Editor editor(isOneList ? car(expressions) : expressions ? expressions : list(NIL));
    const std::size_t levelsAbove = isOneList ? 1 : 0;
    for (std::size_t depth = levelsAbove; depth < draft.selection.size(); ++depth)
        editor.chain.descend(static_cast<std::int64_t>(draft.selection[depth]) + 1);
    try {
        editor.runUserCommands(commands(levelsAbove));
    } catch (const EditEnd&) {
        draft.output += "Accept installs the draft, and closing its tab leaves it.\n";
    }
    draft.selection = editor.chain.path();
    if (isOneList) draft.selection.insert(draft.selection.begin(), 0);
    if (editor.changes.mark() == 0) return;
    draft.text.clear();
    for (const Value expression : elements(isOneList ? expressions : editor.chain.top()))
        draft.text += (draft.text.empty() ? "" : "\n") + toUtf8(prettyText(expression));
}

class DraftChecker : public UnknownNames {
public:
    DraftChecker(Tools& tools, Value self) : tools_(tools), self_(self) {}

    std::vector<std::pair<Value, std::string>> messages;  ///< Each with the cell that it is about.

private:
    void visitUnknownVariable(Value cell) override {
        if (hasRoom())
            note(cell, " is not bound here, and has no value.", variableCorrector(car(cell), environment.variables()));
    }

    void visitUnknownFunction(Value cell, std::int64_t /*argumentCount*/) override {
        if (hasRoom() && car(cell) != self_ && !tools_.masterscope.index().sourceOf(car(cell)))
            note(cell, " is not defined.", functionCorrector(car(cell), -1));
    }

    bool hasRoom() const { return messages.size() < mostWarnings; }

    void note(Value cell, const char* problem, const Corrector& corrector) {
        const auto meant = tools_.dwim.suggestionFrom(corrector);
        messages.emplace_back(cell,
                              describe(car(cell)) + problem + (meant ? " Did you mean " + describe(*meant) + "?" : ""));
    }

    static constexpr std::size_t mostWarnings = 100;

    Tools& tools_;
    Value self_;
};

void notePaths(Value list, Path& path, std::unordered_map<Value, Path, ValueHash>& wanted) {
    path.push_back(0);
    for (const Value cell : tails(list)) {
        if (const auto found = wanted.find(cell); found != wanted.end()) found->second = path;
        if (car(cell).isCons()) notePaths(car(cell), path, wanted);
        ++path.back();
    }
    path.pop_back();
}

}  // namespace

DraftResult Session::transformDraft(const std::string& text, const Path& selection, const EditRequest& request) const {
    DraftResult draft;
    // The attempts change the case of a replacement together with that of its pattern.
    const Setting exactCase(hooks().sameInOtherCase, decltype(Hooks::sameInOtherCase)());
    for (const EditCommands& commands : attemptsAt(request)) {
        draft = {text, selection, "", std::nullopt};
        draft.error = errorFrom([&] { runOnDraft(draft, commands); });
        if (!draft.error) break;
    }
    return draft;
}

std::pair<Reply, DraftResult> Session::runEditorCommands(const std::string& text, const Path& selection,
                                                         const std::string& commands) {
    DraftResult draft{text, selection, "", std::nullopt};
    const auto run = [&]() -> std::optional<Value> {
        runOnDraft(draft, [&](std::size_t) { return readInput(fromUtf8(commands), readTableOf(T)); });
        return std::nullopt;
    };
    Reply reply = tools_->reply([&]() -> Event& {
        Event& event = tools_->assistant.perform(
            "in the editor: " + commands, [] { return NIL; }, run);
        event.isQuery = !event.hasEffects();
        return event;
    });
    draft.error = reply.error;
    return {reply, draft};
}

Reply Session::accept(const Item& item, const std::string& text) {
    Value wanted;
    const auto input = [&] {
        const Value expressions = readDraft(text);
        if (!expressions || cdr(expressions))
            fail(ErrorKind::Syntax, NIL, "The draft has {} expressions, where there must be one", length(expressions));
        wanted = car(expressions);
        return list(
            callOf("REVISE"_s, quoted(symbolNamed(item.name)), quoted(typeOf(item.kind)), quoted(copyTree(wanted))));
    };
    const auto install = [&] {
        installEditable(typeOf(item.kind), symbolNamed(item.name), wanted);
        return symbolNamed(item.name);
    };
    return tools_->reply([&]() -> Event& { return tools_->assistant.perform("edit " + item.name, input, install); });
}

std::vector<NameWarning> Session::checkDraft(const std::string& text, const std::string& function) const {
    std::vector<NameWarning> warnings;
    errorFrom([&] {
        const Value expressions = readDraft(text);
        DraftChecker checker(*tools_, symbolNamed(function));
        const ProductMarks products(car(expressions), symbolNamed(function));
        checker.walkEach(expressions);
        std::unordered_map<Value, Path, ValueHash> paths;
        for (const auto& [cell, message] : checker.messages) paths[cell];
        Path path;
        notePaths(expressions, path, paths);
        for (const auto& [cell, message] : checker.messages) warnings.push_back({paths[cell], message});
    });
    return warnings;
}

std::string Session::translationOf(const std::string& form) const {
    std::string text;
    const auto error = errorFrom([&] {
        const Harmless harmless;
        const Value expression = car(readDraft(form));
        const auto* builtin = as<Builtin>(definitionOf(car(expression)));
        std::optional<Value> translation;
        if (builtin != nullptr && builtin->kind == BuiltinKind::Translation)
            translation = builtin->translate(expression);
        if (expression.isCons() && !definitionOf(car(expression))) translation = translate(expression);
        text = translation ? toUtf8(prettyText(unsealed(*translation)))
                           : describeForm(expression) + " is not a macro or a CLISP form.";
    });
    return error.value_or(text);
}

}  // namespace reprise
