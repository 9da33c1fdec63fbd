#pragma once

#include <sys/resource.h>

#include <chrono>
#include <filesystem>

#include "ide/session/session_thread.h"

namespace reprise {

/// How long a test waits for something that must happen. No load comes near it: it only turns a hang into a message,
/// before CTest's own limit.
constexpr std::chrono::milliseconds hangLimit = std::chrono::minutes(10);

/// An empty folder that is the current one for as long as it exists.
class ScratchFolder {
public:
    ScratchFolder();
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

private:
    std::filesystem::path before_ = std::filesystem::current_path();
    std::filesystem::path path_;
};

/// While one exists, no file of this process can grow past that many bytes.
class FullDisk {
public:
    explicit FullDisk(std::size_t bytes);
    ~FullDisk();
    FullDisk(const FullDisk&) = delete;
    FullDisk& operator=(const FullDisk&) = delete;

private:
    rlimit before_{};
};

void writeFile(const std::string& path, const std::string& bytes);
std::string readFile(const std::string& path);

/// What a user would type to call a function, such as LOAD, on a path.
std::string inputForFile(const std::string& function, const std::string& path);

/// A fresh session in a scratch folder. Given `typed`, it is attended by someone who types those lines.
class Lisp : FrontEnd {
public:
    explicit Lisp(DwimMode mode = DwimMode::Suggest, std::optional<std::deque<std::string>> typed = std::nullopt)
        : typed_(std::move(typed)), thread_(*this, mode) {}

    Reply submit(const std::string& input);
    Reply perform(const EventRequest& request);

    /// The value, or "error: " and the message.
    std::string operator()(const std::string& input);

    Opening open(const std::string& workspace);

    /// Runs `body` on the Lisp thread.
    void with(const std::function<void(Session&)>& body);

    std::string output;  ///< Of the last input, with any questions.

private:
    void showOutput(std::string_view text) override { output += text; }
    void showWarning(const std::string& warning) override { output += warning + "\n"; }
    bool isAttended() const override { return typed_.has_value(); }
    std::optional<std::string> readLine() override;
    void showBreak(const BreakView& view) override { output += view.isNew ? "Break: " + view.message + "\n" : ""; }
    bool runInputInBreak() override;
    bool confirm(const std::string& question) override;

    Session* session_ = nullptr;
    ScratchFolder folder_;
    std::optional<std::deque<std::string>> typed_;
    SessionThread thread_;
};

}  // namespace reprise
