#pragma once

#include "masterscope/masterscope.h"

namespace reprise {

/// RENAME [THE] [FUNCTION | VARIABLE | FIELD] old TO new. Without TO and a new name, it only lists the places.
/// Comments are left alone, and so is what may be data, which is listed. If any place cannot be changed, none is.
Masterscope::Answer renameCommand(Index& index, Value words);

}  // namespace reprise
