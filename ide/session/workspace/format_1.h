#pragma once

#include "history/assistant.h"
#include "ide/session/workspace/store.h"

// Reading a workspace of format 1, which had a snapshot of the data and no log. Its definitions are its latest
// versions.
namespace reprise {

/// `complain` hears of what cannot be read, and of what could not be saved.
void loadDataOfFormat1(Store& store, const std::function<void(const std::string&)>& complain);

/// Also says which events the data have missed, if the last run ended in a crash.
void loadEventsOfFormat1(Store& store, Assistant& assistant, const std::function<void(const std::string&)>& complain);

}  // namespace reprise
