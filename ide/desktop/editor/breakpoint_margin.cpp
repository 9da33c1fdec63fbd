#include "ide/desktop/editor/breakpoint_margin.h"

#include "ide/desktop/common/theme.h"
#include "ide/desktop/editor/editor_tab.h"
#include "ide/desktop/editor/structure_text.h"

namespace reprise {
namespace {

constexpr int markerMargin = 1;
constexpr int marker = 1;

}  // namespace

BreakpointMargin::BreakpointMargin(Workbench& workbench, EditorTab& tab)
    : QObject(&tab), workbench_(workbench), tab_(tab) {
    StructureText& text = tab.text();
    text.setMarginWidth(markerMargin, 18);
    text.setMarginSensitivity(markerMargin, true);
    text.markerDefine(QsciScintilla::Circle, marker);
    theme::follow(*this, [&text] {
        text.setMarginsBackgroundColor(theme::colours().panel);
        text.setMarkerBackgroundColor(theme::colours().error, marker);
        text.setMarkerForegroundColor(theme::colours().error, marker);
    });
    connect(&text, &QsciScintilla::marginClicked, this, [this, &text](int margin, int line) {
        if (margin == markerMargin) toggleAt(static_cast<std::size_t>(text.positionFromLineIndex(line, 0)));
    });
}

bool BreakpointMargin::isAsInstalled(const Function& function) const {
    const Draft& draft = tab_.text().draft();
    return function.span.end <= draft.text().size() && draft.textOf(function.span) == function.source.text;
}

void BreakpointMargin::toggleAt(std::size_t position) {
    const std::size_t end = tab_.text().draft().lineEnd(position);
    for (const auto& [name, span] : tab_.functions()) {
        if (end < span.begin || position > span.end) continue;
        const auto question = [name = name, span = span](const Session& session) {
            return Function{name, span, session.breakpointsOf(name), session.sourceOf({Item::Kind::Function, name})};
        };
        return workbench_.lisp.look(this, question,
                                    [this, position](const Function& function) { toggleIn(function, position); });
    }
    Q_EMIT workbench_.remarked(tr("Breakpoints are set in functions."));
}

void BreakpointMargin::toggleIn(const Function& function, std::size_t position) {
    if (!function.source.exists || !isAsInstalled(function))
        return Q_EMIT workbench_.remarked(tr("Accept the draft first: breakpoints are set in the installed function."));
    const Draft draft(function.source.text, function.source.notation);
    const std::size_t inside = std::max(position, function.span.begin) - function.span.begin;
    const auto isOnLine = [&](std::size_t index) {
        return draft.lineStart(draft.node(index).span.begin) == draft.lineStart(inside);
    };
    for (const Path& path : function.breakpoints) {
        if (isOnLine(draft.outline().nodeAt(function.source.pathInText(path))))
            return workbench_.lisp.perform(request::ClearBreakpoint{function.name, path});
    }
    const std::vector<Role> roles = rolesOf(draft, workbench_.lisp.shapes());
    for (std::size_t index = 0; index < draft.outline().nodes.size(); ++index) {
        if (draft.headOf(index).empty() || draft.headOf(index).ends_with("LAMBDA") || !isOnLine(index)) continue;
        const Role head = roles[draft.node(index + 1).span.begin];
        const std::optional<Path> path = function.source.pathInDefinition(draft.outline().pathTo(index));
        if (path && (head == Role::Function || head == Role::Keyword))
            return workbench_.lisp.perform(request::SetBreakpoint{function.name, *path});
    }
    Q_EMIT workbench_.remarked(tr("No form starts on that line."));
}

void BreakpointMargin::refresh() {
    const auto question = [shown = tab_.functions()](const Session& session) {
        std::vector<Function> broken;
        for (const auto& [name, span] : shown) {
            if (std::vector<Path> paths = session.breakpointsOf(name); !paths.empty())
                broken.push_back({name, span, std::move(paths), session.sourceOf({Item::Kind::Function, name})});
        }
        return broken;
    };
    workbench_.lisp.look(this, question, [this](const std::vector<Function>& broken) {
        // The marks have moved with the lines of a draft.
        if (!std::ranges::all_of(broken, [this](const Function& function) { return isAsInstalled(function); })) return;
        StructureText& text = tab_.text();
        text.markerDeleteAll(marker);
        for (const Function& function : broken) {
            const Draft draft(function.source.text, function.source.notation);
            for (const Path& path : function.breakpoints) {
                const std::size_t begin =
                    function.span.begin +
                    draft.node(draft.outline().nodeAt(function.source.pathInText(path))).span.begin;
                text.markerAdd(static_cast<int>(std::ranges::count(text.draft().textOf({0, begin}), '\n')), marker);
            }
        }
    });
}

}  // namespace reprise
