#include "ide/desktop/help/manual_page.h"

#include <QAbstractTextDocumentLayout>
#include <QDesktopServices>
#include <QDir>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextTable>

#include "ide/desktop/common/theme.h"

namespace reprise {
namespace {

QString textOfPage(const QString& name) {
    QFile file(":/docs/" + name);
    return file.open(QFile::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

QString anchorOf(const QString& heading) {
    return heading.toLower().replace(' ', '-').remove(QRegularExpression("[^a-z0-9-]"));
}

void styleTable(QTextTable& table) {
    QTextTableFormat format = table.format();
    format.setBorderCollapse(true);
    format.setBorder(1);
    format.setBorderBrush(theme::colours().line);
    format.setCellPadding(5);
    format.setCellSpacing(0);
    format.setTopMargin(6);
    format.setBottomMargin(10);
    table.setFormat(format);
}

void styleBlock(const QTextBlock& block) {
    QTextBlockFormat format = block.blockFormat();
    const bool isCode =
        format.hasProperty(QTextFormat::BlockCodeLanguage) || format.hasProperty(QTextFormat::BlockCodeFence);
    if (isCode) format.setBackground(theme::colours().panel);
    if (isCode) format.setNonBreakableLines(false);
    if (format.headingLevel() > 1) format.setTopMargin(16);
    QTextCursor cursor(block);
    cursor.setBlockFormat(format);
    for (const QTextLayout::FormatRange& range : block.textFormats()) {
        if (!isCode && !range.format.fontFixedPitch()) continue;
        QTextCharFormat code;
        code.setFont(theme::codeFont(), QTextCharFormat::FontPropertiesSpecifiedOnly);
        cursor.setPosition(block.position() + range.start);
        cursor.setPosition(cursor.position() + range.length, QTextCursor::KeepAnchor);
        cursor.mergeCharFormat(code);
    }
}

}  // namespace

ManualPage::ManualPage() {
    setAccessibleName(tr("Manual"));
    setFrameShape(NoFrame);
    setOpenLinks(false);
    connect(this, &QTextBrowser::anchorClicked, this, &ManualPage::open);
    theme::follow(*this, [this] { render(); });
}

std::vector<std::pair<QString, QUrl>> ManualPage::contents() {
    std::vector<std::pair<QString, QUrl>> pages;
    for (const QString& name : QDir(":/docs").entryList({"*.md"}))
        pages.emplace_back(textOfPage(name).section('\n', 0, 0).mid(2), QUrl(name));
    std::ranges::sort(pages, {}, [](const auto& page) { return QString(page.first).remove("The ").toLower(); });
    return pages;
}

void ManualPage::open(const QUrl& link) {
    if (!link.isRelative()) return void(QDesktopServices::openUrl(link));
    if (!link.path().isEmpty() && textOfPage(link.path()).isEmpty()) return;
    if (!link.path().isEmpty() && std::exchange(file_, link.path()) != link.path()) render();
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        if (block.blockFormat().headingLevel() == 0 ||
            (link.hasFragment() && anchorOf(block.text()) != link.fragment()))
            continue;
        return verticalScrollBar()->setValue(
            link.hasFragment() ? static_cast<int>(document()->documentLayout()->blockBoundingRect(block).top()) : 0);
    }
}

void ManualPage::render() {
    // The reader of these pages has the real window before them, so its pictures are left out.
    setMarkdown(textOfPage(file_).remove(QRegularExpression(R"(!\[.*\]\(.*\)\n)")));
    document()->setDocumentMargin(18);
    QTextCursor edit(document());
    edit.beginEditBlock();
    for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) styleTable(*table);
    }
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) styleBlock(block);
    edit.endEditBlock();
}

}  // namespace reprise
