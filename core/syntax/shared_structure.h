#pragma once

#include "core/memory/value.h"

// Any structure as a plain list that can be printed and read: (HPRINT-TABLE root entry...). An entry
// describes one object, and (n) anywhere in the table stands for the object of entry n, from 0. So sharing
// and cycles survive, and the table is never deep.
//
//   entry: string | (LIST end element...) | (ARRAY type origin element...) | (DATUM layout field...)
//        | (HASH hash-function equal-function key value...) | (BUILTIN name)
namespace reprise {

/// Streams, stack pointers and read tables cannot be written, and make it fail.
Value flattenStructure(Value value);

/// Anything that is not such a table stands for itself.
Value rebuildStructure(Value table);

}  // namespace reprise
