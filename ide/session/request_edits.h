#pragma once

#include <functional>

#include "core/memory/value.h"
#include "ide/session/requests.h"

namespace reprise {

/// Makes the editor's commands, given how many levels of an outline's path lie above what the editor holds.
using EditCommands = std::function<Value(std::size_t levelsAbove)>;

/// The ways to do it, of which the first that works is meant.
std::vector<EditCommands> attemptsAt(const EditRequest& request);

}  // namespace reprise
