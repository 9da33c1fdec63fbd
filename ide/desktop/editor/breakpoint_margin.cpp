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
    connect(&text, &QsciScintilla::marginClicked, this,
            [this, &text](int, int line) { toggleAt(static_cast<std::size_t>(text.positionFromLineIndex(line, 0))); });
}

std::size_t BreakpointMargin::beginOf(Path path) const {
    path.insert(path.begin(), 0);
    return tab_.text().spanAt(path).begin;
}

int BreakpointMargin::lineOf(std::size_t position) const {
    return static_cast<int>(std::ranges::count(tab_.text().draft().textOf({0, position}), '\n'));
}

void BreakpointMargin::toggleAt(std::size_t position) {
    if (tab_.hasDraft())
        return Q_EMIT workbench_.remarked(tr("Accept the draft first: breakpoints are set in the installed function."));
    const int line = lineOf(position);
    for (const Path& path : paths_) {
        if (lineOf(beginOf(path)) == line)
            return workbench_.lisp.perform(request::ClearBreakpoint{tab_.item().name, path});
    }
    const Draft& draft = tab_.text().draft();
    const std::vector<Role> roles = rolesOf(draft, workbench_.lisp.shapes());
    const auto lineStart = static_cast<std::size_t>(tab_.text().positionFromLineIndex(line, 0));
    for (std::size_t index = 1; index < draft.outline().nodes.size(); ++index) {
        const Draft::Node& node = draft.node(index);
        if (node.span.begin < lineStart || node.kind != Draft::Kind::List || node.children.empty()) continue;
        if (lineOf(node.span.begin) != line) break;
        const Role head = roles[draft.node(node.children.front()).span.begin];
        if ((head != Role::Function && head != Role::Keyword) || draft.headOf(index).ends_with("LAMBDA")) continue;
        const Path path = draft.outline().pathTo(index);
        return workbench_.lisp.perform(request::SetBreakpoint{tab_.item().name, {path.begin() + 1, path.end()}});
    }
    Q_EMIT workbench_.remarked(tr("No form starts on that line."));
}

void BreakpointMargin::refresh() {
    workbench_.lisp.look(
        this, [name = tab_.item().name](const Session& session) { return session.breakpointsOf(name); },
        [this](const std::vector<Path>& paths) {
            paths_ = paths;
            if (tab_.hasDraft() && !paths.empty()) return;
            tab_.text().markerDeleteAll(marker);
            for (const Path& path : paths) tab_.text().markerAdd(lineOf(beginOf(path)), marker);
        });
}

}  // namespace reprise
