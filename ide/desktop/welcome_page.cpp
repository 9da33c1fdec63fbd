#include "ide/desktop/welcome_page.h"

#include "ide/desktop/common/theme.h"

namespace reprise {
namespace {

struct Step {
    const char* purpose;
    const char* input;
};

constexpr std::array<Step, 7> steps{{
    {"Define a function",
     "(DEFINEQ (FIB (LAMBDA (N)\n  (if (LESSP N 2) then N\n    else (PLUS (FIB (SUB1 N)) (FIB (DIFFERENCE N 2)))))))"},
    {"Call it; lower case is fine", "(fib 20)"},
    {"Have a slip corrected", "(cnos 1 2)"},
    {"Watch the recursion", "(TRACEFORM (FIB 5))"},
    {"Edit it as structure", "(EDITF FIB)"},
    {"Ask about the program", "who calls fib"},
    {"Take the last change back", "undo"},
}};

}  // namespace

WelcomePage::WelcomePage(Workbench& workbench) {
    QString page =
        tr("<h2>Reprise</h2><p>Interlisp, where any command can be undone. Your work is kept as you go. Click these in "
           "turn, or type your own "
           "below.</p>");
    page += "<table cellpadding=4>";
    for (std::size_t index = 0; index < steps.size(); ++index) {
        page += QString(
                    "<tr><td>%1&nbsp;&nbsp;</td><td style='white-space:pre-wrap'><a href='%2' "
                    "style='text-decoration:none; font-family:\"%3\",monospace'>%4</a></td></tr>")
                    .arg(steps.at(index).purpose, QString::number(index), theme::codeFont().family(),
                         QString(steps.at(index).input).toHtmlEscaped());
    }
    page +=
        tr("</table><p>Have Interlisp code? <b>File › Load</b> runs a file; <b>File › Analyze Folder</b> lets you "
           "browse and query files without running them.</p>");
    document()->setDocumentMargin(18);
    setHtml(page);
    setFrameShape(NoFrame);
    setOpenLinks(false);
    connect(this, &QTextBrowser::anchorClicked, this,
            [&workbench](const QUrl& link) { workbench.lisp.submit(steps.at(link.toString().toULong()).input); });
}

}  // namespace reprise
