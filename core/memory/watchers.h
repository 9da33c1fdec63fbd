#pragma once

#include "core/memory/object.h"
#include "core/memory/page.h"

// Whatever is derived from list structure, such as compiled code or a cross-reference, watches the cells
// and symbols that it read. The first store into any of them makes it stale, for good. Watching keeps
// neither side alive. reads.h finds what a running macro reads.
namespace reprise {

void alertCellWatchers(Value cell);

class Watcher : public Object {
public:
    using Object::Object;

    bool isStale() const { return stale_; }

    void makeStale() {
        if (stale_) return;
        stale_ = true;
        onStale();
        if (token_) alertCellWatchers(token_);
    }

    /// Goes stale when `source` does, and keeps it alive.
    void dependOn(Watcher& source);

    void markParts(Marker& marker) const override;

    void watchCell(Value cell);

    /// Watches every cell that `tree` reaches.
    void watchTree(Value tree);

    /// Watches the definition of `name`, and those of its properties that were read with `watchedProperty`.
    void watchName(Value name);

    /// A property that steers translation, such as MACRO. Its value is watched too.
    Value watchedProperty(Value name, Value property);

protected:
    /// Runs in the middle of a store: it must not run Lisp code.
    virtual void onStale() = 0;

private:
    bool stale_ = false;
    Value token_;  ///< A cell for those that depend on this to watch.
    Value sources_;
};

/// The watchers of a cell, newest first; some may be stale.
inline Value watchersOf(Value cell) {
    const Page& page = Page::of(cell.asCons());
    return page.watchers ? (*page.watchers)[Page::cellIndex(cell.asCons())] : NIL;
}

void alertNameWatchers(Value name);

/// Between marking and sweeping: forgets watchers that are dead or stale, and marks the lists of the rest.
void pruneWatchers();

}  // namespace reprise
