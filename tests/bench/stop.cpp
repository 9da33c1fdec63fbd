#include <future>
#include <map>

#include "core/forms/builtin.h"
#include "core/memory/symbol.h"
#include "tests/bench/benchmarks.h"

namespace reprise::bench {
namespace {

/// Each is a variable, and the form that makes its value.
const std::vector<std::pair<std::string, std::string>> largeValues{
    {"LONG", "(for I to 5000000 collect I)"},
    {"TEXT", "(ALLOCSTRING 5000000 'A)"},
    {"HUGE", "(EXPT 7 2900000)"},
    {"SHARED", "(PROG (X) (RPTQ 100 (SETQ X (CONS X X))) (RETURN X))"},
    {"TABLE", "(PROG ((H (HASHARRAY))) (for I to 1000000 do (PUTHASH I I H)) (RETURN H))"},
    {"MANY", "5000000"}};

/// How long the input goes on after an interrupt that comes a moment after its start.
double latencyOf(Lisp& lisp, const std::string& input) {
    std::future<void> done = std::async(std::launch::async, [&] { lisp.submit(input); });
    if (done.wait_for(std::chrono::milliseconds(10)) == std::future_status::ready) return 0;
    return millisecondsOf([&] {
        do Session::interrupt();
        while (done.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready);
    });
}

}  // namespace

void stop() {
    std::multimap<double, std::string, std::greater<>> latencies;
    for (const auto& [variable, form] : largeValues) {
        Lisp lisp;
        std::vector<std::string> functions;
        lisp.with([&](Session&) {
            for (const Builtin* builtin : allBuiltins()) {
                if (builtin->evaluatesArguments() && !builtin->help.empty() && builtin->arity() != 0 &&
                    builtin->name != "GCSTRESS"_s)
                    functions.push_back(utf8Name(builtin->name));
            }
        });
        mustRun(lisp, fmt::format("(NULL (SETQ {} {}))", variable, form));
        for (const std::string& function : functions) {
            for (const char* arguments : {"({0} {1})", "({0} {1} {1})", "({0} 1 {1})", "({0} 1 2 {1})"}) {
                const std::string call = fmt::format(fmt::runtime(arguments), function, variable);
                const double latency = latencyOf(lisp, "(NULL " + call + ")");
                latencies.emplace(latency, call);
                // The next call gets the same value, and none of this one's garbage.
                lisp.submit("UNDO -1");
                lisp.submit("FORGET -2 THRU -1");
                if (latency > 0) mustRun(lisp, "(RECLAIM)");
            }
        }
    }
    fmt::print("Stop in {} calls of built-ins on large values; the slowest to answer:\n", latencies.size());
    std::size_t shown = 0;
    for (const auto& [time, call] : latencies) {
        if (++shown <= 3 || time >= 100) fmt::print("  {:.0f} ms {}\n", time, call);
    }
}

}  // namespace reprise::bench
