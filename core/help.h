#pragma once

#include <string>
#include <vector>

// The help entries, made from the tables in which things are declared.
namespace reprise {

class Value;

struct Help {
    std::string topic;
    std::vector<std::string> names;
    std::string usage;
    std::string text;
    bool operator==(const Help&) const = default;
};

/// The built-ins by topic, and then the words of loops and the editor's commands.
std::vector<Help> builtInHelp();

/// The user's function, macro, record or variable of that name: one entry for each that there is.
std::vector<Help> helpOnUsersName(Value name);

}  // namespace reprise
