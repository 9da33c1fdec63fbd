#include "ide/desktop/executive/transcript_line.h"

#include <QRegularExpression>

namespace reprise {

const TranscriptLine& TranscriptLine::of(const QTextBlock& block) {
    static const TranscriptLine output;
    return block.userData() != nullptr ? *static_cast<const TranscriptLine*>(block.userData()) : output;
}

std::vector<TranscriptLink> linksIn(const QString& text, const TranscriptLine& line) {
    using enum TranscriptLink::Target;
    static const QRegularExpression prompt(R"(^(\d+)>)");
    static const QRegularExpression mention(R"((?|\b[Ee]vent (\d{1,9})\b|^ *\K(\d{1,9})(?=\. )))");
    static const QRegularExpression place(R"(^ *(?:Skipped )?\K(\S.*?):(\d{1,9}):(\d{1,9})(?=: ))");
    std::vector<TranscriptLink> links;
    const auto addAll = [&](TranscriptLink::Target target, const QRegularExpression& pattern) {
        for (const QRegularExpressionMatch& match : pattern.globalMatch(text))
            links.push_back({target, static_cast<int>(match.capturedStart()), static_cast<int>(match.capturedLength()),
                             match.capturedTexts().mid(1)});
    };
    switch (line.kind) {
        case TranscriptLine::Kind::Fold: return {{Fold, 0, static_cast<int>(text.size()), {}}};
        case TranscriptLine::Kind::Input: addAll(Event, prompt); break;
        case TranscriptLine::Kind::Value: break;
        default:
            // A flood of output should not pay for the patterns.
            if (text.contains(u"vent ") || text.contains(u". ")) addAll(Event, mention);
            if (text.contains(u": ")) addAll(FilePlace, place);
    }
    if (!line.failedFunction.isEmpty()) {
        const QRegularExpression culprit(", in (?:.* called from )?\\K" +
                                         QRegularExpression::escape(line.failedFunction) + "(?=\\.)");
        addAll(FailedExpression, culprit);
    }
    return links;
}

}  // namespace reprise
