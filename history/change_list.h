#pragma once

#include "core/base/limits.h"
#include "core/memory/roots.h"
#include "history/event.h"

namespace reprise {

/// The cells of a list at every depth; NIL if they are too many to keep.
Value allCellsOf(Value list);

/// Owns every event, and writes what the barrier reports into those that are running. An event has all of
/// its changes or none: past the budget, whole records are dropped, oldest first.
class ChangeList : WriteObserver, RootSource {
public:
    ChangeList();
    ~ChangeList() override;
    ChangeList(const ChangeList&) = delete;
    ChangeList& operator=(const ChangeList&) = delete;

    /// Events nest when a program calls LISPX; each then gets the changes.
    Event& begin();
    void end();

    /// The events that run meanwhile, in a break, are no part of those that are running now.
    void suspendDuring(const std::function<void()>& body);

    /// The innermost running event, or null.
    Event* running() const { return running_.empty() ? nullptr : running_.back(); }

    /// Puts back what `event` changed from index `begin` to before `end`, newest first.
    /// It passes over those that `isLeftOut`.
    void revert(const Event& event, std::size_t begin, std::size_t end,
                const std::function<bool(const Change&)>& isLeftOut = nullptr);

    /// Takes over a finished event of an earlier run.
    Event& adopt(Event event);

    void dropRecord(Event& event, Event::Record why);

    /// Hears of each event that has lost its record, perhaps in the middle of a collection.
    std::function<void(const Event&)> afterDropping;

    std::size_t budget() const { return budget_; }
    void setBudget(std::size_t bytes);

private:
    void beforeFirstWrite(const Place& place, Value contents) override;
    void afterOutsideEffect(std::string_view description) override;
    void beforeEditing(Value list) override;
    void aroundRepair(std::string_view description, const std::function<void()>& repair) override;
    void markRoots(Marker& marker) override;
    void keepWithinBudget();

    std::deque<Event> events_;
    std::vector<Event*> running_;
    std::size_t firstKept_ = 0;  ///< The events before this one hold nothing that could be dropped.
    std::size_t bytes_ = 0;
    std::size_t budget_ = limits::defaultUndoBytes;
    bool isReverting_ = false;
};

}  // namespace reprise
