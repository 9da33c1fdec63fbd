#pragma once

#include <functional>

#include "core/forms/shape.h"
#include "core/memory/value.h"

namespace reprise {

/// Visits the user's own cells of a declaration and its subdeclarations: the name of a field as Part::Fetch, a form
/// as Part::Value, a function as Part::Designator, and the form that creates an instance, whose variables are
/// fields, as Part::Create. A name that ends a dotted list is the CDR of its cell.
void forRecordParts(Value declaration, const std::function<void(Part part, Value cell)>& visit);

}  // namespace reprise
