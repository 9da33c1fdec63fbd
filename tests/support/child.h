#pragma once

#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <stdexcept>
#include <string>

namespace reprise {

/// The terminal executive on a workspace, as a process of its own that answers in JSON.
class Child {
public:
    explicit Child(const std::string& workspace) {
        if (pipe(in_.data()) + pipe(out_.data()) != 0) throw std::runtime_error("no pipe");
        process_ = fork();
        if (process_ == 0) {
            dup2(in_[0], STDIN_FILENO);
            dup2(out_[1], STDOUT_FILENO);
            close(STDERR_FILENO);
            _exit(execl(REPRISE_EXEC, REPRISE_EXEC, "--json", "--workspace", workspace.c_str(), nullptr));
        }
        close(out_[1]);
    }

    ~Child() {
        kill();
        for (const int end : {in_[0], in_[1], out_[0]}) close(end);
    }

    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    void send(const std::string& input) const {
        if (write(in_[1], (input + "\n").data(), input.size() + 1) < 0) throw std::runtime_error("no room in the pipe");
    }

    /// False once the process has gone and all its replies are read.
    bool awaitReply() const {
        char character = 0;
        while (character != '\n' && read(out_[0], &character, 1) == 1) {
        }
        return character == '\n';
    }

    void kill() {
        if (process_ > 0 && ::kill(process_, SIGKILL) == 0) waitpid(process_, nullptr, 0);
        process_ = 0;
    }

private:
    std::array<int, 2> in_{};
    std::array<int, 2> out_{};
    pid_t process_ = 0;
};

}  // namespace reprise
