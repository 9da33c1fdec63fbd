#pragma once

#include "core/eval/hooks.h"

namespace reprise {

/// Shows how far a task has come, after every `stride` things, until it is destroyed. A shorter task is not shown.
class ProgressReport {
public:
    ProgressReport(std::string things, std::size_t count, std::size_t stride)
        : things_(std::move(things)),
          count_(count),
          stride_(stride),
          isShown_(count > stride && hooks().showProgress) {}
    ~ProgressReport() {
        if (isShown_) hooks().showProgress(things_, count_, count_);
    }
    ProgressReport(const ProgressReport&) = delete;
    ProgressReport& operator=(const ProgressReport&) = delete;

    void beginNext() { reach(done_++); }

    void reach(std::size_t done) {
        if (!isShown_ || done < nextShown_ || done >= count_) return;
        hooks().showProgress(things_, done, count_);
        nextShown_ = done + stride_;
    }

private:
    std::string things_;
    std::size_t count_;
    std::size_t stride_;
    bool isShown_;
    std::size_t done_ = 0;
    std::size_t nextShown_ = 0;
};

}  // namespace reprise
