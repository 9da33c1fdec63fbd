#pragma once

#include "core/memory/value.h"
#include "ide/session/requests.h"

// A request as an input: the list of expressions that typing it would give, and the text that stands for it.
namespace reprise {

Value inputFor(const EventRequest& request);
Value inputFor(const QueryRequest& request);

/// Printed from the input, but what the user typed is left as it is. Neither fails.
std::string textFor(const EventRequest& request);
std::string textFor(const QueryRequest& request);

}  // namespace reprise
