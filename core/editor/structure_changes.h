#pragma once

#include "core/editor/edit_chain.h"

namespace reprise {

/// The operations that change list structure, for the command editor and the window alike. A list keeps
/// its first cell through all of them, so whatever holds the list sees the change. Each store is logged, so
/// that a command that fails can be taken back whole. `items` is a fresh list, which becomes part of the structure.
class StructureChanges {
public:
    void store(Value cell, Value head, Value tail);

    /// `items` must not be empty.
    void replace(Value cell, Value items);
    void insertBefore(Value cell, Value items);
    void insertAfter(Value cell, Value items);

    /// Returns false, having done nothing, for the only element of the list.
    bool remove(Value list, Value cell);

    /// Puts parentheses around the elements from `first` to `last`.
    void group(Value first, Value last);

    /// Takes away the parentheses of the element, which must be a list.
    void ungroup(Value cell);

    /// Moves the closing parenthesis of the element to just after its own element `last`.
    void closeAfter(Value cell, Value last);

    /// Moves the closing parenthesis of the element out, to just after the later element `last`.
    void closeBeyond(Value cell, Value last);

    std::size_t mark() const { return log_.size(); }
    void revertTo(std::size_t mark);

private:
    struct OldCell {
        Value cell;
        Value head;
        Value tail;
    };

    RootedVector<OldCell> log_;
};

/// Makes the list `old` read like the list `wanted`, keeping every cell that need not change.
void mergeInto(Value old, Value wanted);

/// Whether the two print alike.
bool readsAlike(Value left, Value right);

}  // namespace reprise
