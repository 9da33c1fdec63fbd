#pragma once

#include "core/memory/symbol.h"

// Property lists are ordinary lists, but the barrier reports a change to one by its key, so that
// restoring one property leaves its neighbours alone.
namespace reprise {

/// The tail of the property list that starts with `property`, or NIL.
Value propertyTail(Value name, Value property);

inline Value getProperty(Value name, Value property) { return cadr(propertyTail(name, property)); }

Value propertyListOf(Value name);
Value symbolsWithProperty(Value property);

void putProperty(Value name, Value property, Value value);

/// Returns whether there was such a property.
bool removeProperty(Value name, Value property);

void setPropertyList(Value name, Value properties);

/// These two take the contents that the barrier reported for a property.
void restoreProperty(Value name, Value property, Value contents);
Value reportedPropertyValue(Value contents);

}  // namespace reprise
