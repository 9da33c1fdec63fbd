#pragma once

#include <map>
#include <optional>
#include <unordered_map>

#include "core/files/definers.h"

// When a file defines a name that another has defined, the other's definition is shadowed: it is kept on that file's
// FILESHADOWED property, as (key form), and it is what that file saves. The form is NIL for "as it is on disk".
namespace reprise {

/// Nothing unless the file's definition is shadowed.
std::optional<Value> shadowedForm(Value file, Value key);

/// From now on the file has what is in memory.
void unshadow(Value file, Value key);

/// Evaluates some other file's shadowed definition, if there is one, so that it is the one in memory.
bool reviveShadowed(Value key);

/// The forms, to be changed in place.
Value shadowedFormsOf(Value file);
void renameShadowed(Value file, Value type, Value old, Value fresh);

/// Looks after the other files while one is loaded.
class Clashes {
public:
    explicit Clashes(std::string path);

    void beforeDefining(const Piece& piece);
    void afterDefining(Value key);

    /// A file that this one has loaded on the way may have defined the same names again.
    void yieldToInnerFiles(Value file, const Values& keys);

    void tell() const;

private:
    Value holdersOf(Value key);
    void shadow(Value holder, Value key, Value form, bool isWorthTelling);

    std::string path_;
    Value file_;
    std::optional<std::unordered_multimap<Value, Value, ValueHash>> unsavedHolders_;
    std::map<std::pair<std::string, std::string>, std::vector<std::string>> namesByWinnerAndLoser_;
};

}  // namespace reprise
