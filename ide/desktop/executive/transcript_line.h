#pragma once

#include <QTextBlock>

#include "ide/session/views.h"

namespace reprise {

/// What the transcript knows of one of its lines.
struct TranscriptLine : QTextBlockUserData {
    enum class Kind : std::uint8_t { Output, Input, Value, Remark, Note, Error, Fold };

    /// A line that has none of its own is output.
    static const TranscriptLine& of(const QTextBlock& block);

    Kind kind = Kind::Output;
    int event = 0;
    int foldedLines = 0;     ///< For a fold: how many of the lines above it are hidden and shown together.
    QString failedFunction;  ///< For an error, with the path of the expression.
    Path failedPath;
};

struct TranscriptLink {
    enum class Target : std::uint8_t { Event, FilePlace, FailedExpression, Fold, Name };

    Target target;
    int start = 0;
    int length = 0;
    QStringList parts;  ///< A number; a path, a line and a column; or a name.
};

/// Those that are told from the line alone, which is all but names.
std::vector<TranscriptLink> linksIn(const QString& text, const TranscriptLine& line);

}  // namespace reprise
