#pragma once

#include "core/clisp/record_declaration.h"

// The translations of fetch, replace, type? and with.
namespace reprise {

Value translateFetch(Value form);
Value translateReplace(Value form);
Value translateTypeTest(Value form);
Value translateWith(Value form);
Value translateCreate(Value form);

/// Fails, naming `form`, if there is no such record.
Value requireRecord(Value name, Value form);

/// The forms that follow a route from `datum`.
Value fetchAlong(std::span<const Field> route, Value datum);
Value replaceAlong(std::span<const Field> route, Value datum, Value newValue, Value form);

}  // namespace reprise
