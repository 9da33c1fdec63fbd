// For each source file under a folder: on a copy, changes one constant in one function, saves, and looks at the bytes.
#include <fmt/core.h>

#include <condition_variable>
#include <map>
#include <regex>

#include <algorithm>
#include "core/eval/machine.h"
#include "core/files/file_contents.h"
#include "core/files/parsed_file.h"
#include "core/forms/operators.h"
#include "core/forms/sealing.h"
#include "core/memory/barrier.h"
#include "core/memory/definitions.h"
#include "core/memory/numbers.h"
#include "tests/support/lisp.h"

namespace reprise {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t markValue = 7'654'321;

/// The cell of the first number, string or T that is not in a comment; or NIL.
Value firstConstantIn(Value code) {
    for (const Value cell : tails(isComment(code) ? NIL : code)) {
        if (isNumber(car(cell)) || is<String>(car(cell)) || car(cell) == T) return cell;
        if (const Value inner = firstConstantIn(car(cell))) return inner;
    }
    return NIL;
}

/// In C++, since Medley's own sources redefine CAR and MAKEFILE. Gives the fingerprint that each piece is then to have.
std::vector<std::int64_t> changeConstantIn(const std::string& path) {
    const ParsedFile file(path, readFile(path));
    std::vector<std::int64_t> prints;
    bool isChanged = false;
    for (const Piece& piece : file.pieces()) {
        const Value name = cadr(piece.key);
        const auto isSame = [&](const Piece& other) { return car(other.key) == "FNS"_s && cadr(other.key) == name; };
        const bool isCandidate = !isChanged && isSame(piece) && std::ranges::count_if(file.pieces(), isSame) == 1 &&
                                 memb(name, functionsOfFile(knownFileAt(path)));
        if (const Value cell = isCandidate ? firstConstantIn(cddr(definitionOf(name))) : NIL) {
            setCar(cell, Value::small(markValue));
            setCar(firstConstantIn(cddr(functionDefinedBy(piece.form))), Value::small(markValue));
            isChanged = true;
        }
        if (!memb(car(piece.form), list("FILECREATED"_s, "FILEMAP"_s))) prints.push_back(fingerprintOf(piece.form));
    }
    return isChanged ? prints : std::vector<std::int64_t>();
}

std::vector<std::int64_t> printsIn(const std::string& path) {
    const ParsedFile file(path, readFile(path));
    std::vector<std::int64_t> prints;
    for (const Piece& piece : file.pieces()) {
        if (!memb(car(piece.form), list("FILECREATED"_s, "FILEMAP"_s))) prints.push_back(fingerprintOf(piece.form));
    }
    return prints;
}

/// Real files may wait for a window or loop for want of one.
Reply submitWithPatience(Lisp& lisp, const std::string& input) {
    std::jthread watchdog([](const std::stop_token& isOver) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any().wait_for(lock, isOver, std::chrono::seconds(20), [] { return false; });
        if (!isOver.stop_requested()) Session::interrupt();
    });
    return lisp.submit(input);
}

std::size_t mapStartIn(const std::string& bytes) {
    for (const char* start : {"(FILEMAP (NIL", "(IL:FILEMAP (NIL"}) {
        if (const std::size_t found = bytes.rfind(start); found != std::string::npos) return found;
    }
    return bytes.size();
}

std::size_t numberIn(const std::string& token) { return std::stoul(token, nullptr, token.ends_with('Q') ? 8 : 10); }

/// Letter case and escapes aside.
std::string plainly(std::string text) {
    std::erase_if(text, [](char byte) { return byte == '|' || byte == '\\' || byte == '%'; });
    return toUtf8(upperCase(fromUtf8(text)));
}

/// With blanks for the date, for the position of the map, and for the numbers in the map.
std::string withoutDateAndMap(const std::string& bytes) {
    static const std::regex header(R"x((FILECREATED\s*)"[^"]*"([^]*?\s)\d+Q?(\s|\)))x");
    const std::size_t map = mapStartIn(bytes);
    const std::size_t start = std::min({bytes.find("FILECREATED"), map});
    const std::size_t end = std::min(start + 300, map);
    return bytes.substr(0, start) +
           std::regex_replace(bytes.substr(start, end - start), header, "$1$2$3",
                              std::regex_constants::format_first_only) +
           bytes.substr(end, map - end) + std::regex_replace(bytes.substr(map), std::regex(R"(\d+Q?)"), "");
}

std::string faultInText(const std::string& before, const std::string& after) {
    const std::string old = withoutDateAndMap(before);
    const std::string fresh = withoutDateAndMap(after);
    const std::size_t same = static_cast<std::size_t>(std::ranges::mismatch(old, fresh).in2 - fresh.begin());
    const std::string mark = fmt::format(
        fmt::runtime(fresh.find(std::to_string(markValue)) != std::string::npos ? "{}" : "{:o}Q"), markValue);
    const std::size_t begin = fresh.find(mark, same - std::min(same, mark.size()));
    if (begin == std::string::npos) return "the change is not in the file";
    const std::string_view rest = std::string_view(fresh).substr(begin + mark.size());
    if (begin > same || !old.ends_with(rest)) return "other bytes have changed, near " + old.substr(same, 40);
    const std::string gone = old.substr(begin, old.size() - rest.size() - begin);
    const bool isOneToken =
        (gone.starts_with('"') && gone.ends_with('"')) || gone.find_first_of(" \r\n()[]\x06") == std::string::npos;
    return isOneToken ? "" : "more than the constant has gone: " + gone.substr(0, 40);
}

std::string faultInMap(const std::string& bytes) {
    static const std::regex entry(R"(\(\s*(\S+)\s+(\d+Q?)\s+\.\s+(\d+Q?)\s*\))");
    const std::size_t start = mapStartIn(bytes);
    for (std::sregex_iterator found(bytes.begin() + static_cast<std::ptrdiff_t>(start), bytes.end(), entry);
         found != std::sregex_iterator(); ++found) {
        const std::size_t begin = numberIn(found->str(2));
        const std::size_t end = numberIn(found->str(3));
        if (end > start || begin >= end || bytes[begin] != '(' || (bytes[end - 1] != ')' && bytes[end - 1] != ']') ||
            plainly(bytes.substr(begin, 30 + found->str(1).size())).find(plainly(found->str(1))) == std::string::npos)
            return "the map is wrong about " + found->str(1);
    }
    const bool isFound = start == bytes.size() ||
                         std::regex_search(bytes.substr(0, 1500), std::regex(fmt::format(" ({0}|{0:o}Q)\\b", start)));
    return isFound ? "" : "the header is wrong about where the map is";
}

/// Empty if all is well; in parentheses if the file is no subject for the check.
std::string verdictOn(const fs::path& path) {
    const std::string before = readFile(path);
    const std::string name = path.filename();
    Lisp lisp;
    writeFile(name, before);
    if (lisp.submit("(NULL " + inputForFile("READFILE", name) + ")").error) return "(cannot be read)";
    if (const auto error = submitWithPatience(lisp, inputForFile("LOAD", name)).error)
        return "it does not load: " + *error;
    std::vector<std::int64_t> wanted;
    const auto save = [&](Session&) { call("MAKEFILE"_original, {makeString(name)}); };
    lisp.with(save);
    if (readFile(name) != before || fs::exists(name + "~")) return "it is written though nothing has changed";
    lisp.with([&](Session&) { wanted = changeConstantIn(name); });
    if (wanted.empty()) return "(has no function with a constant)";
    if (const auto error = lisp.perform(request::SaveFiles{}).error) return "it is not saved: " + *error;
    const std::string after = readFile(name);
    if (std::string fault = faultInText(before, after) + faultInMap(after); !fault.empty()) return fault;
    bool isEqual = false;
    lisp.with([&](Session&) { isEqual = printsIn(name) == wanted; });
    return isEqual ? "" : "it reads back as something else";
}

}  // namespace
}  // namespace reprise

int main(int count, char** arguments) {
    namespace fs = std::filesystem;
    std::map<std::string, int> tally;
    for (const char* folder : std::span(arguments, static_cast<std::size_t>(count)).subspan(1)) {
        for (const auto& entry : fs::recursive_directory_iterator(fs::absolute(folder))) {
            const std::string ending = entry.path().extension();
            if (!entry.is_regular_file() || ending.ends_with("COM") || ending == ".DFASL") continue;
            if (ending != ".lisp" &&
                reprise::readFile(entry.path()).substr(0, 1500).find("FILECREATED") == std::string::npos)
                continue;
            const std::string verdict = reprise::verdictOn(entry.path());
            ++tally[verdict.empty() ? "right" : verdict.starts_with('(') ? verdict : "wrong"];
            if (!verdict.empty() && !verdict.starts_with("(has"))
                fmt::print("{}: {}\n", entry.path().string(), verdict);
        }
    }
    for (const auto& [verdict, files] : tally) fmt::print("{:5} {}\n", files, verdict);
    return tally["wrong"] * 99 > tally["right"] || tally["right"] == 0 ? 1 : 0;
}
