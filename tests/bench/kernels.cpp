#include <cmath>

#include "core/memory/barrier.h"
#include "tests/bench/benchmarks.h"

namespace reprise::bench {
namespace {

struct Kernel {
    std::string name;
    std::string result;
};

struct Group {
    std::string stem;
    std::vector<Kernel> kernels;
};

const std::vector<Group> groups{
    {SOURCE_FOLDER "/tests/bench/kernels",
     {{"tak", "7"}, {"fib", "5702887"}, {"queens", "724"}, {"slope", "5"}, {"nrev", "100"}, {"bump", "785"}}},
    {SOURCE_FOLDER "/tests/bench/more-kernels",
     {{"floats", "31"},
      {"strings", "328199"},
      {"hash", "59"},
      {"records", "8400000"},
      {"nlambda", "7000000"},
      {"eval", "8000000"}}}};

/// For Reprise, PicoLisp and SBCL, which take turns so that a slow spell of the machine falls on all three.
std::array<double, 3> medianTimes(const std::string& stem, const std::string& form, const std::string& result) {
    const std::array<std::vector<std::string>, 3> commands{
        {{REPRISE_EXEC, stem + ".lisp", "-e", form},
         {"picolisp", stem + ".l", "-println " + form, "-bye"},
         {"sbcl", "--noinform", "--no-userinit", "--non-interactive", "--load", stem + ".cl", "--eval",
          "(format t \"~a~%\" " + form + ")"}}};
    std::array<std::vector<double>, 3> times;
    for (std::size_t run = 0; run < 5 * commands.size(); ++run) {
        const Process process = runProcess(commands[run % 3]);
        if (process.output != result + "\n")
            throw std::runtime_error(commands[run % 3][0] + " answered " + form + " with " + process.output);
        times[run % 3].push_back(process.milliseconds);
    }
    return {median(times[0]), median(times[1]), median(times[2])};
}

}  // namespace

/// SBCL compiles as it loads, which is no part of a kernel, so against it both have their loading taken off.
void kernels() {
    for (const Group& group : groups) {
        const auto [ownLoading, picoLoading, sbclLoading] = medianTimes(group.stem, "1", "1");
        fmt::print("kernel   Reprise  PicoLisp     SBCL  /PicoLisp  /SBCL\n");
        fmt::print("loading  {:4.0f} ms {:6.0f} ms {:5.0f} ms\n", ownLoading, picoLoading, sbclLoading);
        double allOverPico = 1;
        double allOverSbcl = 1;
        for (const Kernel& kernel : group.kernels) {
            const auto [own, pico, sbcl] = medianTimes(group.stem, "(run." + kernel.name + ")", kernel.result);
            const double overSbcl = (own - ownLoading) / (sbcl - sbclLoading);
            fmt::print("{:8} {:4.0f} ms {:6.0f} ms {:5.0f} ms {:10.2f} {:6.2f}\n", kernel.name, own, pico, sbcl,
                       own / pico, overSbcl);
            allOverPico *= own / pico;
            allOverSbcl *= overSbcl;
        }
        const double root = 1.0 / static_cast<double>(group.kernels.size());
        fmt::print("geometric mean {:31.2f} {:6.2f}\n", std::pow(allOverPico, root), std::pow(allOverSbcl, root));
    }
}

void recording() {
    for (const Group& group : groups) {
        for (const Kernel& kernel : group.kernels) {
            Lisp lisp;
            mustRun(lisp, inputForFile("LOAD", group.stem + ".lisp"));
            const auto timeOf = [&] { return millisecondsOf([&] { mustRun(lisp, "(run." + kernel.name + ")"); }); };
            std::vector<double> ratios(15);
            for (double& ratio : ratios) {
                const double recorded = timeOf();
                std::optional<Unobserved> unobserved;
                lisp.with([&](Session&) { unobserved.emplace(); });
                ratio = recorded / timeOf();
                lisp.with([&](Session&) { unobserved.reset(); });
            }
            fmt::print("{:8} recording for undo adds {:+.0f}%\n", kernel.name, 100 * (median(ratios) - 1));
        }
    }
}

void start() {
    const ScratchFolder folder;
    writeFile("leave.lisp", "(LOGOUT)");
    const std::string leave = std::filesystem::absolute("leave.lisp");
    setenv("XDG_DATA_HOME", std::filesystem::absolute("data").c_str(), 1);
    setenv("XDG_CONFIG_HOME", std::filesystem::absolute("settings").c_str(), 1);
    const auto timeOf = [](int runs, const std::vector<std::string>& command) {
        std::vector<double> times(runs);
        std::ranges::generate(times, [&] { return runProcess(command).milliseconds; });
        return median(times);
    };
    fmt::print("reprise-exec -e 1: {:.1f} ms\n", timeOf(101, {REPRISE_EXEC, "-e", "1"}));
    fmt::print("opening the window, running an input and closing: {:.0f} ms\n", timeOf(11, {REPRISE_WINDOW, leave}));
}

}  // namespace reprise::bench
