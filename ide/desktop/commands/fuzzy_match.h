#pragma once

#include <QString>
#include <optional>

namespace reprise {

/// Nothing unless the letters of `typed` come in `name` in that order, in either case. The score is higher for
/// letters that start words or follow one another, and for a shorter name.
std::optional<int> fuzzyScore(QStringView typed, QStringView name);

}  // namespace reprise
