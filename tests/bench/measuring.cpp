#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>

#include "tests/bench/benchmarks.h"

namespace reprise::bench {

double millisecondsOf(const std::function<void()>& body) {
    const auto start = std::chrono::steady_clock::now();
    body();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

double median(std::vector<double> times) {
    std::ranges::sort(times);
    return times[times.size() / 2];
}

double medianOf(int runs, const std::function<void()>& body) {
    std::vector<double> times(runs);
    std::ranges::generate(times, [&] { return millisecondsOf(body); });
    return median(times);
}

void mustRun(Lisp& lisp, const std::string& input) {
    if (const auto error = lisp.submit(input).error) throw std::runtime_error(input + ": " + *error);
}

Process runProcess(std::vector<std::string> command) {
    const ScratchFolder folder;
    std::vector<char*> arguments(command.size() + 1);
    std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "output", O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "errors", O_WRONLY | O_CREAT, 0600);
    int status = -1;
    const double time = millisecondsOf([&] {
        pid_t process = 0;
        if (posix_spawnp(&process, arguments[0], &actions, nullptr, arguments.data(), environ) == 0)
            waitpid(process, &status, 0);
    });
    posix_spawn_file_actions_destroy(&actions);
    if (status != 0)
        throw std::runtime_error(fmt::format("{} failed: {}", fmt::join(command, " "), readFile("errors")));
    return {readFile("output"), readFile("errors"), time};
}

}  // namespace reprise::bench
