#pragma once

#include "history/change_list.h"
#include "history/event_specification.h"

// Taking events back. Each of these is part of the running event, and says at the terminal what it did.
namespace reprise {

/// Newest first, whatever their order. If any has lost its record, none is undone. What cannot stay whole of
/// later events is said first.
void undoEvents(ChangeList& changeList, History& history, Events events);

/// The last event that changed something, is not undone, and is not an UNDO; or null.
Event* lastUndoable(History& history);

/// Takes back only those of DWIM's repairs whose description holds one of the words.
void undoRepairs(ChangeList& changeList, const Events& events, Value words);

/// Takes back everything since `target` ended.
void rewindTo(ChangeList& changeList, History& history, const Event& target);

/// "event 3, (SETQ X 1)".
std::string describeEvent(const Event& event);

}  // namespace reprise
