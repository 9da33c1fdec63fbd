#pragma once

#include <future>
#include <memory>
#include <string>
#include <vector>

#include "masterscope/relation.h"
#include "masterscope/sqlite.h"

namespace reprise {

enum class Towards : std::uint8_t { Callees, Callers };

/// The references of every known function, in SQLite. docs/file-formats.md describes the schema.
/// A name's id is its symbol's index.
class Database {
public:
    static constexpr int schemaVersion = 1;

    Database();

    /// Changes go between these two. When they replace most of the contents, sorting once at the end is quicker.
    void begin(bool isMostOfIt);
    void commit();

    /// Replaces all that is known of the function. `file` is empty unless it was only read from one.
    void store(Value function, const std::string& file, const std::vector<Reference>& references);
    void remove(Value function);

    std::vector<Value> functions();

    /// The functions that stand in one of the relations to the name.
    std::vector<Value> subjectsOf(Value name, Relations wanted);

    /// The names that the function stands in one of the relations to, in the order of their first places.
    std::vector<Value> objectsOf(Value function, Relations wanted);

    /// The names that any function does.
    std::vector<Value> allObjects(Relations wanted);
    std::vector<Reference> referencesOf(Value function, Relations wanted);

    /// Writes a copy to a file, for other programs to query.
    void saveAs(const std::string& path);

private:
    /// Plain data, which another thread writes while the analysis goes on.
    struct Rows {
        struct Function {
            std::int64_t id;
            std::string file;
            std::vector<std::array<std::int64_t, 5>> references;
        };

        std::vector<std::pair<std::int64_t, std::string>> names;
        std::vector<Function> functions;
    };

    void enterName(Value name);
    void write(const Rows& rows);

    /// Once all that was stored has been written.
    sqlite::Connection& connection();

    sqlite::Connection connection_;
    std::vector<bool> isNameEntered_;
    Rows unwritten_;
    std::future<void> writing_;
};

}  // namespace reprise
