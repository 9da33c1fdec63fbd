#include "core/library/unprovided.h"

#include <algorithm>
#include <unordered_map>

#include "core/memory/symbol.h"

namespace reprise {
namespace {

/// Takes the text up to the separator off the front, and the separator too.
std::string_view takeUpTo(char separator, std::string_view& text) {
    const std::string_view taken = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(taken.size() + 1, text.size()));
    return taken;
}

struct UnprovidedTable {
    UnprovidedTable() {
        for (std::string_view text = unprovidedSource(); !text.empty();) {
            std::string_view line = takeUpTo('\n', text);
            if (line.starts_with('[')) {
                const std::string_view kind = takeUpTo(']', line).substr(1);
                groups.push_back({kind, line.substr(1), {}});
            } else if (!line.starts_with(';')) {
                while (!line.empty()) add(takeUpTo(' ', line));
            }
        }
    }

    void add(std::string_view name) {
        groups.back().names.push_back(name);
        groupWith.emplace(name, groups.size() - 1);
    }

    std::vector<UnprovidedGroup> groups;
    std::unordered_map<std::string_view, std::size_t> groupWith;
};

const UnprovidedTable& unprovidedTable() {
    static const UnprovidedTable table;
    return table;
}

}  // namespace

std::span<const UnprovidedGroup> unprovidedGroups() { return unprovidedTable().groups; }

const UnprovidedGroup* unprovidedGroupOf(Value name) {
    if (!name.isSymbol()) return nullptr;
    const UnprovidedTable& table = unprovidedTable();
    const auto found = table.groupWith.find(toUtf8(upperCase(nameOf(name))));
    return found != table.groupWith.end() ? &table.groups[found->second] : nullptr;
}

}  // namespace reprise
