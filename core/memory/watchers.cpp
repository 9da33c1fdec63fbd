#include "core/memory/watchers.h"

#include <utility>

#include "core/memory/collector.h"
#include "core/memory/heap.h"
#include "core/memory/properties.h"

namespace reprise {
namespace {

Watcher& firstWatcher(Value watchers) { return *static_cast<Watcher*>(car(watchers).asObject()); }

void enlist(Value& watchers, const Watcher* watcher) {
    if (car(watchers) == Value(watcher)) return;
    Value rest = watchers;
    while (rest && firstWatcher(rest).isStale()) rest = cdr(rest);
    watchers = cons(watcher, rest);
}

void alert(Value& watchers) {
    for (Value rest = std::exchange(watchers, NIL); rest; rest = cdr(rest)) firstWatcher(rest).makeStale();
}

void prune(Value& watchers) {
    for (Value* link = &watchers; *link;) {
        Cons* cell = link->asCons();
        if (firstWatcher(*link).marked && !firstWatcher(*link).isStale()) {
            Page::of(cell).marked.set(Page::cellIndex(cell));
            link = &cell->cdr;
        } else {
            *link = cell->cdr;
        }
    }
}

void prunePage(Page& page) {
    for (std::size_t half = page.watched.find(0, Bit::Set); half < 2 * Page::cells;
         half = page.watched.find(half + 2, Bit::Set)) {
        Value& watchers = (*page.watchers)[half / 2];
        if (!page.marked.test(half / 2)) watchers = NIL;
        prune(watchers);
        if (!watchers) page.watched.assign(half, half + 2, Bit::Clear);
    }
}

}  // namespace

void Watcher::watchCell(Value cell) {
    if (!cell.isCons()) return;
    Page& page = Page::of(cell.asCons());
    const std::size_t index = Page::cellIndex(cell.asCons());
    if (!page.watchers) page.watchers = std::make_unique<std::array<Value, Page::cells>>();
    enlist((*page.watchers)[index], this);
    page.watched.assign(2 * index, 2 * index + 2, Bit::Set);
}

void Watcher::watchTree(Value tree) {
    // A cell that is already ours may have been watched alone, so what was visited is told by the marks,
    // which are clear between collections.
    std::vector<Value> pending{tree};
    std::vector<Value> visited;
    while (!pending.empty()) {
        Value rest = pending.back();
        pending.pop_back();
        for (; rest.isCons(); rest = cdr(rest)) {
            auto& marks = Page::of(rest.asCons()).marked;
            if (marks.test(Page::cellIndex(rest.asCons()))) break;
            marks.set(Page::cellIndex(rest.asCons()));
            visited.push_back(rest);
            if (car(rest).isCons()) pending.push_back(car(rest));
        }
    }
    for (const Value cell : visited) Page::of(cell.asCons()).marked.reset(Page::cellIndex(cell.asCons()));
    for (const Value cell : visited) watchCell(cell);
}

void Watcher::dependOn(Watcher& source) {
    if (source.isStale()) return makeStale();
    if (!source.token_) source.token_ = cons(NIL, NIL);
    if (car(watchersOf(source.token_)) == Value(this)) return;
    watchCell(source.token_);
    sources_ = cons(&source, sources_);
}

void Watcher::markParts(Marker& marker) const {
    marker.mark(token_);
    marker.mark(sources_);
}

void Watcher::watchName(Value name) { enlist(symbolOf(name).watchers, this); }

Value Watcher::watchedProperty(Value name, Value property) {
    symbolOf(property).steersCompiler = true;
    watchName(name);
    const Value pair = propertyTail(name, property);
    if (!pair) return NIL;
    watchCell(pair);
    watchCell(cdr(pair));
    watchTree(cadr(pair));
    return cadr(pair);
}

void alertCellWatchers(Value cell) {
    Page& page = Page::of(cell.asCons());
    const std::size_t index = Page::cellIndex(cell.asCons());
    if (!page.watched.test(2 * index)) return;
    page.watched.assign(2 * index, 2 * index + 2, Bit::Clear);
    alert((*page.watchers)[index]);
}

void alertNameWatchers(Value name) { alert(symbolOf(name).watchers); }

void pruneWatchers() {
    for (Symbol* symbol : allSymbols()) prune(symbol->watchers);
    for (Page* page : heap().pages) {
        if (page->watchers) prunePage(*page);
    }
}

}  // namespace reprise
