#pragma once

#include "core/memory/value.h"

namespace reprise {

/// EQ, or numbers of equal value.
bool eqp(Value left, Value right);

/// These end on circular and on heavily shared structure, in time that grows with the number of cells.
bool equal(Value left, Value right);
/// Also looks inside arrays, datatypes and hash arrays.
bool equalAll(Value left, Value right);

Value member(Value element, Value list);

}  // namespace reprise
