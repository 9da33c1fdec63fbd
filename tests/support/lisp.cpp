#include "tests/support/lisp.h"

#include <csignal>
#include <fstream>
#include <sstream>

#include "ide/session/drafts/draft.h"

namespace reprise {

ScratchFolder::ScratchFolder() {
    std::string name = std::filesystem::temp_directory_path() / "reprise-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    path_ = name;
    std::filesystem::current_path(path_);
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::current_path(before_, ignored);
    std::filesystem::remove_all(path_, ignored);
}

FullDisk::FullDisk(std::size_t bytes) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &limit);
}

FullDisk::~FullDisk() { setrlimit(RLIMIT_FSIZE, &before_); }

void writeFile(const std::string& path, const std::string& bytes) { std::ofstream(path, std::ios::binary) << bytes; }

std::string readFile(const std::string& path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

std::string inputForFile(const std::string& function, const std::string& path) {
    return "(" + function + " " + stringLiteral(path) + ")";
}

void Lisp::with(const std::function<void(Session&)>& body) {
    const auto task = std::make_shared<std::packaged_task<void(Session&)>>(body);
    std::future<void> done = task->get_future();
    thread_.run([task](Session& session) { (*task)(session); });
    done.get();
}

Opening Lisp::open(const std::string& workspace) {
    Opening opening;
    with([&](Session& session) { opening = session.openWorkspace(workspace); });
    return opening;
}

Reply Lisp::submit(const std::string& input) {
    Reply reply;
    output.clear();
    with([&](Session& session) { reply = (session_ = &session)->submit(input); });
    return reply;
}

Reply Lisp::perform(const EventRequest& request) {
    Reply reply;
    output.clear();
    with([&](Session& session) { reply = (session_ = &session)->perform(request); });
    return reply;
}

std::string Lisp::operator()(const std::string& input) {
    const Reply reply = submit(input);
    return reply.error ? "error: " + *reply.error : reply.value.value_or("");
}

std::optional<std::string> Lisp::readLine() {
    if (!typed_ || typed_->empty()) return std::nullopt;
    std::string line = typed_->front();
    typed_->pop_front();
    return line;
}

bool Lisp::runInputInBreak() {
    const auto line = readLine();
    const Reply reply = line ? session_->submit(*line) : Reply();
    if (reply.error || reply.value) output += reply.error.value_or(reply.value.value_or("")) + "\n";
    return line.has_value();
}

bool Lisp::confirm(const std::string& question) {
    output += question + "\n";
    return readLine() == "y";
}

}  // namespace reprise
