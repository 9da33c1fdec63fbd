// An argument names a benchmark, or a folder of Interlisp files to index. With none, every benchmark runs.
#include <QApplication>
#include <span>

#include "ide/desktop/common/theme.h"
#include "tests/bench/benchmarks.h"

int main(int argc, char** argv) try {
    namespace bench = reprise::bench;
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("XDG_CONFIG_HOME", "/nonexistent");
    const QApplication application(argc, argv);
    reprise::theme::apply();
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    using Benchmark = std::pair<std::string, void (*)()>;
    const std::vector<Benchmark> benchmarks{
        {"kernels", bench::kernels},   {"start", bench::start},         {"growth", bench::growth},
        {"runaways", bench::runaways}, {"recording", bench::recording}, {"collector", bench::collector},
        {"stop", bench::stop},         {"undo", bench::undo},           {"workspace", bench::workspace},
        {"typos", bench::typos},       {"index", bench::index},         {"key", bench::keyPress},
        {"trace", bench::trace},       {"flood", bench::flood}};
    std::vector<std::string> folders;
    for (const char* argument : std::span(argv + 1, argc - 1)) {
        const auto named = std::ranges::find(benchmarks, argument, &Benchmark::first);
        named != benchmarks.end() ? named->second() : folders.push_back(std::filesystem::canonical(argument));
    }
    if (!folders.empty()) bench::indexFolders(folders);
    for (const auto& [name, run] : benchmarks) {
        if (argc == 1) run();
    }
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
}
