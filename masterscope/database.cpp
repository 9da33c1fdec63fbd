#include "masterscope/database.h"

#include <fmt/core.h>

#include <utility>

#include "core/library/file_names.h"
#include "core/library/safe_writing.h"
#include "core/memory/symbol.h"

namespace reprise {
namespace {

constexpr const char* schema = R"(
    CREATE TABLE names (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
    CREATE TABLE relations (id INTEGER PRIMARY KEY, relation TEXT NOT NULL);
    CREATE TABLE functions (id INTEGER PRIMARY KEY REFERENCES names, file TEXT);
    CREATE TABLE refs (
        function INTEGER NOT NULL REFERENCES functions, number INTEGER NOT NULL,
        relation INTEGER NOT NULL REFERENCES relations, name INTEGER NOT NULL REFERENCES names,
        position INTEGER NOT NULL, macro INTEGER REFERENCES names, arguments INTEGER,
        PRIMARY KEY (function, number)) WITHOUT ROWID;
    CREATE INDEX refs_by_name ON refs (name, relation);
    CREATE VIEW uses AS
        SELECT f.name AS function, r.relation, n.name, position, m.name AS macro, arguments
        FROM refs JOIN names f ON f.id = refs.function JOIN relations r ON r.id = refs.relation
        JOIN names n ON n.id = refs.name LEFT JOIN names m ON m.id = refs.macro;
)";

using sqlite::Statement;

std::int64_t idOf(Value name) { return name ? std::int64_t{symbolOf(name).index} : -1; }
Value nameWith(std::int64_t id) { return id < 0 ? NIL : valueOf(*allSymbols()[static_cast<std::size_t>(id)]); }

std::vector<Value> namesIn(Statement&& rows) {
    std::vector<Value> found;
    while (rows.step()) found.push_back(nameWith(rows.integer(0)));
    return found;
}

}  // namespace

Database::Database() : connection_(":memory:", "Masterscope's database failed") {
    connection_.execute(fmt::format(
        "PRAGMA journal_mode = OFF; PRAGMA temp_store = MEMORY; PRAGMA user_version = {}; {}", schemaVersion, schema));
    for (std::size_t id = 0; id < relationNames.size(); ++id) {
        Statement(connection_, "INSERT INTO relations VALUES (?, ?)", static_cast<std::int64_t>(id),
                  std::string(relationNames[id]))
            .step();
    }
}

/// A question from the window may come in the middle of a batch, so batches nest.
void Database::begin(bool isMostOfIt) {
    connection().execute(isMostOfIt ? "SAVEPOINT batch; DROP INDEX IF EXISTS refs_by_name" : "SAVEPOINT batch");
}

void Database::commit() {
    connection().execute("CREATE INDEX IF NOT EXISTS refs_by_name ON refs (name, relation); RELEASE batch");
}

void Database::enterName(Value name) {
    const std::size_t index = symbolOf(name).index;
    if (index >= isNameEntered_.size()) isNameEntered_.resize(allSymbols().size());
    if (!name || isNameEntered_[index]) return;
    unwritten_.names.emplace_back(idOf(name), utf8Name(name));
    isNameEntered_[index] = true;
}

void Database::store(Value function, const std::string& file, const std::vector<Reference>& references) {
    constexpr std::size_t functionsInAChunk = 200;
    enterName(function);
    Rows::Function& rows = unwritten_.functions.emplace_back(Rows::Function{idOf(function), file, {}});
    for (const Reference& reference : references) {
        enterName(reference.name);
        enterName(reference.macro);
        rows.references.push_back({static_cast<std::int64_t>(reference.relation), idOf(reference.name),
                                   reference.position, idOf(reference.macro), reference.arguments});
    }
    if (unwritten_.functions.size() < functionsInAChunk) return;
    if (writing_.valid()) writing_.get();
    writing_ = std::async(std::launch::async, [this, chunk = std::exchange(unwritten_, {})] { write(chunk); });
}

void Database::write(const Rows& rows) {
    for (const auto& [id, name] : rows.names)
        Statement(connection_, "INSERT INTO names VALUES (?, coalesce(?, ''))", id, name).step();
    for (const Rows::Function& function : rows.functions) {
        Statement(connection_, "DELETE FROM refs WHERE function = ?", function.id).step();
        Statement(connection_, "REPLACE INTO functions VALUES (?, ?)", function.id, function.file).step();
        std::int64_t number = 0;
        for (const auto& [relation, name, position, macro, arguments] : function.references) {
            Statement(connection_, "INSERT INTO refs VALUES (?, ?, ?, ?, ?, ?, ?)", function.id, ++number, relation,
                      name, position, macro, arguments)
                .step();
        }
    }
}

sqlite::Connection& Database::connection() {
    if (writing_.valid()) writing_.get();
    write(std::exchange(unwritten_, {}));
    return connection_;
}

void Database::remove(Value function) {
    Statement(connection(), "DELETE FROM refs WHERE function = ?", idOf(function)).step();
    Statement(connection(), "DELETE FROM functions WHERE id = ?", idOf(function)).step();
}

std::vector<Value> Database::functions() { return namesIn(Statement(connection(), "SELECT id FROM functions")); }

std::vector<Value> Database::subjectsOf(Value name, Relations wanted) {
    return namesIn(
        Statement(connection(),
                  "SELECT DISTINCT function FROM refs INDEXED BY refs_by_name WHERE name = ? AND (? >> relation) & "
                  "1 ORDER BY function",
                  idOf(name), std::int64_t{wanted}));
}

std::vector<Value> Database::objectsOf(Value function, Relations wanted) {
    return namesIn(
        Statement(connection(),
                  "SELECT name FROM refs NOT INDEXED WHERE function = ? AND (? >> relation) & 1 GROUP BY name ORDER "
                  "BY min(number)",
                  idOf(function), std::int64_t{wanted}));
}

std::vector<Value> Database::allObjects(Relations wanted) {
    return namesIn(
        Statement(connection(), "SELECT DISTINCT name FROM refs WHERE (? >> relation) & 1", std::int64_t{wanted}));
}

std::vector<Reference> Database::referencesOf(Value function, Relations wanted) {
    Statement rows(connection(),
                   "SELECT relation, name, position, macro, arguments FROM refs WHERE function = ? AND (? >> relation) "
                   "& 1 ORDER BY number",
                   idOf(function), std::int64_t{wanted});
    std::vector<Reference> found;
    while (rows.step()) {
        found.push_back({static_cast<Relation>(rows.integer(0)), nameWith(rows.integer(1)),
                         static_cast<std::uint32_t>(rows.integer(2)), nameWith(rows.integer(3)),
                         static_cast<std::int32_t>(rows.integer(4))});
    }
    return found;
}

void Database::saveAs(const std::string& path) {
    requireNoDatabaseAt(path, "CREATE TABLE relations (id INTEGER PRIMARY KEY, relation TEXT");
    // SQLite gives a meaning of its own to some names, but to none that is absolute.
    connection().copyTo({realPathOf(path), "The file " + path + " cannot be written"});
}

}  // namespace reprise
