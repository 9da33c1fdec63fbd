#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

struct editline;
struct history;

namespace reprise {

/// Line editing, recall and completion, through libedit.
class LineEditor {
public:
    LineEditor();
    ~LineEditor();
    LineEditor(const LineEditor&) = delete;
    LineEditor& operator=(const LineEditor&) = delete;

    /// Nothing after Ctrl-D, or after Ctrl-C, which `wasInterrupted` tells apart.
    std::optional<std::string> read(const std::string& prompt);
    bool wasInterrupted() const { return wasInterrupted_; }

    void remember(const std::string& input);

    /// The next line starts with this text.
    void prefill(const std::string& text);

    std::function<std::vector<std::string>(const std::string& prefix)> completions;

private:
    static LineEditor& of(editline* line);
    unsigned char complete();

    editline* line_;
    history* history_;
    std::string prompt_;
    bool wasInterrupted_ = false;
};

}  // namespace reprise
