#pragma once

#include <functional>
#include <memory>

#include "core/debug/recording.h"
#include "core/eval/call_observer.h"

namespace reprise {

/// Records the calls of traced functions, and defines TRACE, UNTRACE and TRACEFORM.
class Tracer : CallObserver {
public:
    Tracer();
    ~Tracer() override;
    Tracer(const Tracer&) = delete;
    Tracer& operator=(const Tracer&) = delete;

    /// Closes the recording that the event has made, and returns it; null if it made none.
    std::shared_ptr<const Recording> finishEvent();

    /// Whether calls are also printed as they happen.
    bool printsCalls = true;

private:
    void called(Value name, Args arguments, Value site) override;
    void ended(CallEnd how, Value value) override;
    Value traceForm(Value form);
    void printLine(std::size_t depth, std::string_view line);

    std::shared_ptr<Recording> recording_;
    std::vector<std::uint32_t> open_;  ///< The calls that are running; `noCall` for one past the limit.
    std::size_t linesPrinted_ = 0;
    int formsBeingTraced_ = 0;
};

}  // namespace reprise
