#include "ide/desktop/editor/editor_actions.h"

#include "ide/desktop/editor/editor_tab.h"
#include "ide/desktop/editor/file_page.h"
#include "ide/desktop/editor/structure_text.h"
#include "ide/session/drafts/draft_navigation.h"

namespace reprise {
namespace {

template <TextSpan (*Step)(const Draft&, TextSpan)>
void go(EditorTab& tab) {
    tab.text().select(Step(tab.text().draft(), tab.text().selection()));
}

template <void (FilePage::*Action)()>
void onPage(EditorTab& tab) {
    if (auto* page = qobject_cast<FilePage*>(&tab)) return (page->*Action)();
    tab.remark(QObject::tr("That is for the page of a whole file."));
}

const EditorAction onDraft[] = {
    {"Accept", "Ctrl+Return; Ctrl+Enter", [](EditorTab& tab) { tab.accept(); }},
    {"Versions…", "Ctrl+Shift+H", [](EditorTab& tab) { tab.showVersions(); }},
    {"Revert Draft", "", [](EditorTab& tab) { tab.revert(); }},
    {},
    {"Find and Replace", "Ctrl+F", [](EditorTab& tab) { tab.find(); }},
    {"Repair", "Alt+Return", [](EditorTab& tab) { tab.repair(); }},
    {"Indent Again", "Alt+I", [](EditorTab& tab) { tab.reindent(); }},
    {"Lay Out Afresh", "Alt+Q", [](EditorTab& tab) { tab.layOut(); }},
    {"Editor Command", "Ctrl+L", [](EditorTab& tab) { tab.offerCommand(); }},
    {"Evaluate Expression", "Ctrl+E", [](EditorTab& tab) { tab.evaluate(); }},
    {"Trace Expression", "Ctrl+Shift+E", [](EditorTab& tab) { tab.trace(); }},
    {"Toggle Breakpoint", "F9", [](EditorTab& tab) { tab.toggleBreakpoint(); }},
    {"Show Translation", "Alt+M", [](EditorTab& tab) { tab.showTranslation(); }},
};

const EditorAction onStructure[] = {
    {"Wrap", "Alt+W", [](EditorTab& tab) { tab.wrap(); }},
    {"Splice", "Alt+S", [](EditorTab& tab) { tab.transform("SPLICE"); }},
    {"Raise", "Alt+R", [](EditorTab& tab) { tab.transform("PROMOTE"); }},
    {"Split", "Alt+Shift+J", [](EditorTab& tab) { tab.transform("SPLIT"); }},
    {"Join", "Alt+J", [](EditorTab& tab) { tab.transform("JOIN"); }},
    {},
    {"Slurp Forward", "Alt+L", [](EditorTab& tab) { tab.transform("SLURP"); }},
    {"Slurp Backward", "Alt+Shift+L", [](EditorTab& tab) { tab.transform("BSLURP"); }},
    {"Barf Forward", "Alt+B", [](EditorTab& tab) { tab.transform("BARF"); }},
    {"Barf Backward", "Alt+Shift+B", [](EditorTab& tab) { tab.transform("BBARF"); }},
    {},
    {"Transpose", "Alt+T", [](EditorTab& tab) { tab.transform("TRANSPOSE"); }},
    {"Drag Up", "Alt+U", [](EditorTab& tab) { tab.transform("BDRAG"); }},
    {"Drag Down", "Alt+D", [](EditorTab& tab) { tab.transform("DRAG"); }},
    {"Duplicate", "Ctrl+D", [](EditorTab& tab) { tab.transform("DUPLICATE"); }},
    {},
    {"Comment Out or In", "Ctrl+/", [](EditorTab& tab) { tab.commentOutOrIn(); }},
    {"Negate Test", "Alt+N", [](EditorTab& tab) { tab.transform("NEGATE"); }},
    {"Extract Function…", "Alt+X", [](EditorTab& tab) { tab.extractFunction(); }},
};

const EditorAction moving[] = {
    {"Next Expression", "Alt+Right", go<nextExpression>},
    {"Previous Expression", "Alt+Left", go<previousExpression>},
    {"Out of Expression", "Alt+Up", go<enclosingExpression>},
    {"Into Expression", "Alt+Down", go<innerExpression>},
    {"Grow Selection", "Alt+Shift+Up", [](EditorTab& tab) { tab.text().growSelection(); }},
    {"Shrink Selection", "Alt+Shift+Down", [](EditorTab& tab) { tab.text().shrinkSelection(); }},
};

const EditorAction onFile[] = {
    {"Outline", "Ctrl+Shift+L", onPage<&FilePage::showOutline>},
    {"Fold or Unfold", "Ctrl+[", onPage<&FilePage::toggleFold>},
    {"Fold or Unfold All", "Ctrl+]", onPage<&FilePage::toggleAllFolds>},
};

}  // namespace

std::span<const EditorAction> fileActions() { return onFile; }
std::span<const EditorAction> draftActions() { return onDraft; }
std::span<const EditorAction> structureActions() { return onStructure; }
std::span<const EditorAction> movingActions() { return moving; }

}  // namespace reprise
