// libFuzzer's entry points. REPRISE_FUZZ names the target; `./dev fuzz` sets that and the rest.
#include <fmt/format.h>

#include <future>

#include "tests/fuzz/targets.h"

namespace {

using namespace reprise;

const fuzz::Target* target = nullptr;
std::unique_ptr<Lisp> lisp;

void startAfresh() {
    lisp.reset();
    lisp = std::make_unique<Lisp>(DwimMode::Trust);
    fuzz::prepare(*lisp);
    lisp->submit("(HEAPLIMIT 64)");
}

void writeDictionary(const std::string& path) {
    std::string entries;
    for (const std::string& word : fuzz::vocabulary(*lisp, target->name)) {
        entries += '"';
        for (const char byte : word) entries += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
        entries += "\"\n";
    }
    writeFile(path, entries);
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
    const char* name = std::getenv("REPRISE_FUZZ");
    for (const fuzz::Target& candidate : fuzz::targets()) {
        if (name != nullptr && std::string_view(name) == candidate.name) target = &candidate;
    }
    if (target == nullptr) throw std::invalid_argument("REPRISE_FUZZ must be reader, editor, events or queries");
    startAfresh();
    for (const std::string_view argument : std::span(*arguments, *count)) {
        if (argument.starts_with("-dict=")) writeDictionary(std::string(argument.substr(6)));
    }
    std::atexit([] { lisp.reset(); });
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    constexpr int inputsInASession = 30;
    static int inputsRun = 0;
    if (++inputsRun % inputsInASession == 0) startAfresh();
    std::future<void> done = std::async(std::launch::async, [&] { target->run(*lisp, std::string(bytes, size)); });
    // An input may be a loop of its own. One that does not answer an interrupt meets libFuzzer's timeout.
    if (done.wait_for(std::chrono::seconds(2)) == std::future_status::ready) {
        done.get();
        return 0;
    }
    fmt::print(stderr, "Interrupted: {}\n", std::string_view(bytes, size));
    while (done.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) Session::interrupt();
    startAfresh();
    return -1;
}
