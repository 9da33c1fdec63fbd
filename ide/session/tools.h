#pragma once

#include "core/base/errors.h"
#include "core/debug/breaks.h"
#include "core/debug/tracer.h"
#include "dwim/dwim.h"
#include "history/assistant.h"
#include "ide/session/drafts/own_texts.h"
#include "ide/session/front_end.h"
#include "ide/session/inspection.h"
#include "ide/session/workspace/workspace.h"
#include "masterscope/masterscope.h"

// The inside of a session, shared by the files that make up `Session`.
namespace reprise {

struct Tools {
    Tools(FrontEnd& frontEnd, DwimMode dwimMode);

    /// Runs an event, and says what came of it.
    Reply reply(const std::function<Event&()>& run);

    void showKeeping();

    /// They are remembered between events.
    OwnTexts& ownTexts();

    FrontEnd& frontEnd;
    Assistant assistant;
    Dwim dwim;
    Masterscope masterscope;
    Tracer tracer;
    Breaks breaks;
    Inspection inspection;
    SystemVariables systemVariables;
    std::optional<Workspace> workspace;
    std::optional<OwnTexts> knownTexts;
};

void connectDebugging(Tools& tools);
void defineWorkspaceBuiltins(Tools& tools);
void defineTextBuiltins(Tools& tools);

/// FNS, VARS and so on; and back, for those that can be edited.
Value typeOf(Item::Kind kind);
std::optional<Item::Kind> kindOfType(Value type);

Value symbolNamed(const std::string& name);
std::string spelling(Value name);
QueryAnswer viewOf(const Masterscope::Answer& answer);

/// Runs `body`, and returns the message of the error that stopped it, if one did. An interrupt is meant for
/// the running program, so it is passed on.
std::optional<std::string> errorFrom(const std::function<void()>& body);

}  // namespace reprise
