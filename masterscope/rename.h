#pragma once

#include "masterscope/masterscope.h"

namespace reprise {

/// RENAME [THE] [FUNCTION | VARIABLE | FIELD] old TO new. Without TO and a new name, it only lists the places.
/// Comments and quoted data are left alone. If any place cannot be changed, none is.
Masterscope::Answer renameCommand(Index& index, Value words);

}  // namespace reprise
