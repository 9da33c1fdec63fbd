#include <random>

#include "core/forms/builtin.h"
#include "core/memory/definitions.h"
#include "dwim/corrector.h"
#include "tests/bench/benchmarks.h"

namespace reprise::bench {
namespace {

std::string withOneSlip(std::string name, std::mt19937& random) {
    const std::string keyboard = "1234567890-QWERTYUIOP ASDFGHJKL ZXCVBNM,.";
    const std::size_t at = random() % name.size();
    const std::size_t key = keyboard.find(name[at]);
    switch (random() % 4) {
        case 0: return name.erase(at, 1);
        case 1: return name.insert(at, 1, name[at]);
        case 2: std::swap(name[at], name[std::min(at + 1, name.size() - 1)]); return name;
        default: break;
    }
    const std::size_t neighbour = key + (random() % 2 == 0 ? 1 : -1);
    if (key != std::string::npos && neighbour < keyboard.size() && keyboard[neighbour] != ' ')
        name[at] = keyboard[neighbour];
    return name;
}

}  // namespace

void typos() {
    Lisp lisp;
    const std::vector<std::string> names = inventedNames(20'000);
    writeFile("program.lisp", generatedProgram(names));
    mustRun(lisp, "(LOAD \"program.lisp\")");
    const auto measure = [](const char* title, const std::vector<std::string>& meant) {
        // With fewer, a share of a quarter of a percent is mostly chance.
        constexpr int slips = 20'000;
        std::mt19937 random(3);
        std::array<double, 3> counts{};
        double time = 0;
        for (int made = 0; made < slips;) {
            const Value name = intern(meant[random() % meant.size()]);
            const Value typed = intern(withOneSlip(utf8Name(name), random));
            if (definitionOf(typed)) continue;
            const auto* builtin = as<Builtin>(definitionOf(name));
            Guess guess;
            time += millisecondsOf([&] {
                guess = functionCorrector(
                            typed, builtin == nullptr || builtin->isNospread() ? 2 : length(builtin->argumentList()))
                            .guess();
            });
            ++counts.at(!guess.isClear() ? 2 : definitionOf(guess.names.front()) == definitionOf(name) ? 0 : 1);
            ++made;
        }
        fmt::print("slips in {}: {:.1f}% right, {:.2f}% wrong, {:.1f}% declined; {:.2f} ms each\n", title,
                   100 * counts[0] / slips, 100 * counts[1] / slips, 100 * counts[2] / slips, time / slips);
    };
    lisp.with([&](Session&) {
        std::vector<std::string> builtins;
        for (const Builtin* builtin : allBuiltins()) {
            if (!builtin->help.empty() && definitionOf(builtin->name) && nameOf(builtin->name).size() > 2)
                builtins.push_back(utf8Name(builtin->name));
        }
        measure("built-ins", builtins);
        measure("20,000 loaded names", names);
        builtins.insert(builtins.end(), names.begin(), names.begin() + std::ssize(builtins));
        measure("half of each", builtins);
    });
}

}  // namespace reprise::bench
