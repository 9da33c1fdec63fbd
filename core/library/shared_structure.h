#pragma once

#include <functional>

#include "core/memory/value.h"

// Any structure as a plain list that can be printed and read: (HPRINT-TABLE root entry...). An entry
// describes one object, and (n) anywhere in the table stands for the object of entry n, from 0. So sharing
// and cycles survive, and the table is never deep.
//
//   entry: string | (LIST end element...) | (ARRAY type origin element...) | (DATUM layout field...)
//        | (HASH hash-function equal-function key value...) | (ENVIRONMENT variables value...)
//        | (BUILTIN name) | (LOST type)
namespace reprise {

/// Streams, stack pointers and read tables cannot be written, and make it fail.
Value flattenStructure(Value value);

/// The same for several values at once, with those objects as LOST entries, which come back as NIL. `takeEntry` gets
/// the entries in order, and `poll` is called often; either may throw. Returns what stands for each value.
Value flattenAll(Args values, const std::function<void(Value)>& takeEntry, const std::function<void()>& poll);

/// The values that the references stand for. An entry that makes no sense comes back as NIL, and `onBadEntry` gets its
/// number.
Value rebuildAll(Value references, Args entries, const std::function<void(std::size_t)>& onBadEntry);

/// Anything that is not such a table stands for itself.
Value rebuildStructure(Value table);

}  // namespace reprise
