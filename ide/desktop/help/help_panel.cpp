#include "ide/desktop/help/help_panel.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QTextBrowser>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/common/widgets.h"

namespace reprise {
namespace {

QString linkTo(const std::string& words) {
    return QString("<a href='%1' style='text-decoration:none'>%2</a>")
        .arg(QString::fromLatin1(qt(words).toUtf8().toHex()), qt(words).toHtmlEscaped());
}

QString topicsOf(const std::vector<Help>& entries) {
    QStringList links;
    for (const Help& entry : entries) links.append(linkTo(entry.topic));
    links.removeDuplicates();
    return links.join(" · ");
}

}  // namespace

HelpPanel::HelpPanel(Workbench& workbench)
    : lisp_(workbench.lisp),
      search_(widgets::field(tr("Search the help"), tr("A name, or what it does"))),
      page_(new QTextBrowser) {
    search_->setClearButtonEnabled(true);
    page_->setAccessibleName(tr("Help"));
    page_->setFrameShape(QFrame::NoFrame);
    page_->setOpenLinks(false);
    page_->document()->setDocumentMargin(10);
    setLayout(widgets::column({widgets::row({search_}, search_), page_}, page_));
    setFocusProxy(search_);
    connect(search_, &QLineEdit::textChanged, this, &HelpPanel::refresh);
    connect(page_, &QTextBrowser::anchorClicked, this,
            [this](const QUrl& link) { showName(QString::fromUtf8(QByteArray::fromHex(link.toString().toLatin1()))); });
    theme::follow(*this, [this] { refresh(); });
}

void HelpPanel::showName(const QString& name) { name == search_->text() ? refresh() : search_->setText(name); }

void HelpPanel::refresh() {
    lisp_.look(
        this, [words = search_->text().trimmed().toStdString()](const Session& session) { return session.help(words); },
        [this](const std::vector<Help>& entries) { showEntries(entries); });
}

void HelpPanel::showEntries(const std::vector<Help>& entries) {
    constexpr std::size_t mostShown = 150;
    if (search_->text().trimmed().isEmpty())
        return page_->setHtml(tr("<p>Look a name up here, or browse:</p><p>%1</p>").arg(topicsOf(entries)));
    QString html = entries.empty() ? tr("Nothing has that name, or mentions it.") : "";
    for (const Help& entry : std::span(entries).first(std::min(entries.size(), mostShown))) {
        html += QString("<p><b style='font-family:\"%1\",monospace'>%2</b><br>%3 <small>%4</small></p>")
                    .arg(theme::codeFamily, qt(entry.usage).toHtmlEscaped(), qt(entry.text).toHtmlEscaped(),
                         linkTo(entry.topic));
    }
    if (entries.size() > mostShown) html += tr("<p>There are %1 more.</p>").arg(entries.size() - mostShown);
    page_->setHtml(html);
}

}  // namespace reprise
