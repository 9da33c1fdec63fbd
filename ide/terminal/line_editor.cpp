#include "ide/terminal/line_editor.h"

#include <histedit.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <iostream>

namespace reprise {
namespace {

constexpr int linesRemembered = 1000;
constexpr std::size_t mostChoicesShown = 60;

std::string onOneLine(std::string text) {
    for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n', end)) {
        // A comment would swallow the lines after it.
        const std::size_t comment = text.rfind(';', end);
        const std::size_t from = comment != std::string::npos && text.find('"', comment) > end ? comment : end;
        text.replace(from, std::min(text.find_first_not_of(" \n", end), text.size()) - from, " ");
        end = from;
    }
    return text;
}

/// As far as they all agree, letter case aside.
std::string commonStart(const std::vector<std::string>& names) {
    std::string start = names.front();
    for (const std::string& name : names) {
        const auto isAlike = [](char one, char other) {
            return std::toupper(static_cast<unsigned char>(one)) == std::toupper(static_cast<unsigned char>(other));
        };
        start.erase(std::mismatch(start.begin(), start.end(), name.begin(), name.end(), isAlike).first, start.end());
    }
    return start;
}

}  // namespace

LineEditor::LineEditor() : history_(history_init()) {
    static_cast<void>(std::setlocale(LC_CTYPE, ""));
    if (MB_CUR_MAX == 1) static_cast<void>(std::setlocale(LC_CTYPE, "C.UTF-8"));
    line_ = el_init("reprise", stdin, stdout, stderr);
    HistEvent event{};
    ::history(history_, &event, H_SETSIZE, linesRemembered);
    ::history(history_, &event, H_SETUNIQUE, 1);
    el_set(line_, EL_CLIENTDATA, this);
    el_set(line_, EL_EDITOR, "emacs");
    el_set(line_, EL_HIST, ::history, history_);
    el_set(
        line_, EL_PROMPT, +[](EditLine* line) { return of(line).prompt_.data(); });
    el_set(
        line_, EL_ADDFN, "complete", "Complete a name", +[](EditLine* line, int) { return of(line).complete(); });
    el_set(line_, EL_BIND, "^I", "complete", nullptr);
    el_set(line_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    el_set(line_, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
    el_set(line_, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
    el_source(line_, nullptr);
}

LineEditor::~LineEditor() {
    el_end(line_);
    history_end(history_);
}

LineEditor& LineEditor::of(editline* line) {
    void* self = nullptr;
    el_get(line, EL_CLIENTDATA, &self);
    return *static_cast<LineEditor*>(self);
}

std::optional<std::string> LineEditor::read(const std::string& prompt) {
    prompt_ = prompt;
    el_resize(line_);
    int count = 0;
    const char* typed = el_gets(line_, &count);
    wasInterrupted_ = count < 0 && errno == EINTR;
    if (typed == nullptr || count <= 0) {
        std::cout << (wasInterrupted_ ? "^C\n" : "\n") << std::flush;
        return std::nullopt;
    }
    std::string line = typed;
    if (line.ends_with('\n')) line.pop_back();
    return line;
}

void LineEditor::remember(const std::string& input) {
    HistEvent event{};
    ::history(history_, &event, H_ENTER, onOneLine(input).c_str());
}

void LineEditor::prefill(const std::string& text) { el_push(line_, onOneLine(text).c_str()); }

unsigned char LineEditor::complete() {
    const LineInfo* info = el_line(line_);
    const std::string before(info->buffer, info->cursor);
    const std::string prefix = before.substr(before.find_last_of(" ()[]'`,\"") + 1);
    if (prefix.empty()) return el_insertstr(line_, "  ") == 0 ? CC_REFRESH : CC_ERROR;
    const std::vector<std::string> names = completions(prefix);
    if (names.empty()) return CC_REFRESH_BEEP;
    const std::string start = commonStart(names);
    if (start.size() > prefix.size() || names.size() == 1) {
        el_deletestr(line_, static_cast<int>(std::count_if(prefix.begin(), prefix.end(),
                                                           [](char byte) { return (byte & 0xC0) != 0x80; })));
        // The input keeps the case that it is being typed in, since that decides how all of it is read.
        const bool isLower = std::none_of(before.begin(), before.end(), [](char c) { return c >= 'A' && c <= 'Z'; }) &&
                             std::none_of(start.begin(), start.end(), [](char c) { return c >= 'a' && c <= 'z'; });
        std::string text = start;
        if (isLower)
            std::transform(text.begin(), text.end(), text.begin(),
                           [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; });
        el_insertstr(line_, text.c_str());
        return CC_REFRESH;
    }
    std::cout << '\n';
    for (std::size_t index = 0; index < std::min(names.size(), mostChoicesShown); ++index)
        std::cout << names[index] << "  ";
    std::cout << (names.size() > mostChoicesShown ? "...\n" : "\n") << std::flush;
    return CC_REDISPLAY;
}

}  // namespace reprise
