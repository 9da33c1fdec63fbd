#include "tests/bench/benchmarks.h"

namespace reprise::bench {
namespace {

struct Job {
    std::string name;
    std::size_t usualSize;
    std::function<std::string(std::size_t size)> text;  ///< Of a file to load.
    std::vector<std::string> arguments;
};

std::string repeated(std::size_t count, const char* pattern) {
    std::string text;
    for (std::size_t number = 0; number < count; ++number) text += fmt::format(fmt::runtime(pattern), number);
    return text;
}

std::string program(std::size_t functions) { return generatedProgram(inventedNames(functions)); }

const std::vector<Job> jobs{
    {"functions loaded and compiled", 5'000, program, {"-e", "(LENGTH (COMPILE (FILEFNSLST 'JOB)))"}},
    {"functions indexed", 5'000, program, {"-e", "(LENGTH (MASTERSCOPE '(WHO IS KNOWN)))"}},
    {"functions written to a file", 5'000, program, {"-e", "(MAKEFILE 'JOB)"}},
    {"functions put in a workspace", 5'000, program, {"-e", "(SYSOUT \"job.reprise\")"}},
    {"events, run and undone",
     10'000,
     [](std::size_t size) { return fmt::format("(for I to {} do (LISPX `(SETQ X ,I)) (LISPX 'UNDO))", size); },
     {}},
    {"elements sorted, copied, compared and printed",
     200'000,
     [](std::size_t size) {
         return fmt::format("(SETQ L (for I to {} collect (RAND))) (SORT L 'LESSP) (EQUAL L (COPY L)) (MKSTRING L)",
                            size);
     },
     {}},
    {"lines of data in a file",
     50'000,
     [](std::size_t size) { return repeated(size, "(PUTPROPS NAME{0} COLOUR (RED {0}) NOTE \"text\")\n"); },
     {}},
};

/// GNU time reports it. A process that was started from this one would count this one's memory as its own.
double megabytesOf(const Process& process) { return std::stod(process.errors) / 1024; }

Process medianRun(const Job& job, std::size_t size, std::size_t count) {
    const ScratchFolder folder;
    writeFile("JOB", job.text(size));
    std::vector<std::string> command{"time", "--format=%M", REPRISE_EXEC, std::filesystem::absolute("JOB")};
    command.insert(command.end(), job.arguments.begin(), job.arguments.end());
    std::vector<Process> runs(count);
    std::ranges::generate(runs, [&] { return runProcess(command); });
    std::ranges::sort(runs, {}, &Process::milliseconds);
    return runs[count / 2];
}

}  // namespace

void growth() {
    for (const Job& job : jobs) {
        const Process usual = medianRun(job, job.usualSize, 3);
        const Process large = medianRun(job, 10 * job.usualSize, 1);
        fmt::print("{} {}: {:.0f} ms, {:.0f} MB; ten times as many: {:.1f} times the time, {:.1f} times the memory\n",
                   job.usualSize, job.name, usual.milliseconds, megabytesOf(usual),
                   large.milliseconds / usual.milliseconds, megabytesOf(large) / megabytesOf(usual));
    }
}

}  // namespace reprise::bench
