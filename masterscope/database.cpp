#include "masterscope/database.h"

#include <sqlite3.h>

#include <unordered_map>
#include <utility>

#include "core/eval/errors.h"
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
    CREATE VIEW uses AS
        SELECT f.name AS function, r.relation, n.name, position, m.name AS macro, arguments
        FROM refs JOIN names f ON f.id = refs.function JOIN relations r ON r.id = refs.relation
        JOIN names n ON n.id = refs.name LEFT JOIN names m ON m.id = refs.macro;
)";

using Handle = std::unique_ptr<sqlite3, int (*)(sqlite3*)>;

[[noreturn]] void failIn(sqlite3* database) {
    fail(ErrorKind::FileSystem, NIL, "Masterscope's database failed: {}", sqlite3_errmsg(database));
}

std::int64_t idOf(Value name) { return name ? std::int64_t{symbolOf(name).index} : -1; }

Handle open(const std::string& path) {
    // Counting memory takes a lock at each allocation.
    [[maybe_unused]] static const int configured = sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    sqlite3* database = nullptr;
    const int status = sqlite3_open_v2(path.c_str(), &database,
                                       SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr);
    Handle handle(database, sqlite3_close_v2);
    if (status != SQLITE_OK) failIn(database);
    return handle;
}

}  // namespace

struct Database::Connection {
    void execute(const std::string& sql) const {
        if (sqlite3_exec(handle.get(), sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) failIn(handle.get());
    }

    Handle handle = open(":memory:");

    /// By the address of their text, which is a literal.
    std::unordered_map<const char*, std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>> statements;
};

/// One use of a prepared statement. Names and text reach SQL only as parameters.
class Database::Statement {
public:
    template <class... Parameters>
    Statement(Connection& connection, const char* sql, const Parameters&... parameters)
        : database_(connection.handle.get()) {
        if (const auto known = connection.statements.find(sql); known != connection.statements.end()) {
            statement_ = known->second.get();
        } else if (sqlite3_prepare_v2(database_, sql, -1, &statement_, nullptr) == SQLITE_OK) {
            connection.statements.try_emplace(sql, statement_, sqlite3_finalize);
        } else {
            failIn(database_);
        }
        [[maybe_unused]] int index = 0;
        (bind(++index, parameters), ...);
    }
    ~Statement() { sqlite3_reset(statement_); }
    Statement(const Statement&) = delete;
    Statement& operator=(const Statement&) = delete;

    /// Returns whether there is a row.
    bool step() {
        const int status = sqlite3_step(statement_);
        if (status != SQLITE_ROW && status != SQLITE_DONE) failIn(database_);
        return status == SQLITE_ROW;
    }

    std::int64_t integer(int column) const {
        return sqlite3_column_type(statement_, column) == SQLITE_NULL ? -1 : sqlite3_column_int64(statement_, column);
    }
    Value name(int column) const {
        return valueOf(*allSymbols()[static_cast<std::size_t>(sqlite3_column_int64(statement_, column))]);
    }

    std::vector<Value> names() {
        std::vector<Value> found;
        while (step()) found.push_back(name(0));
        return found;
    }

private:
    /// NIL, a negative number and empty text are NULL.
    void bind(int index, std::int64_t number) {
        number < 0 ? sqlite3_bind_null(statement_, index) : sqlite3_bind_int64(statement_, index, number);
    }
    void bind(int index, Value name) { bind(index, idOf(name)); }
    void bind(int index, const std::string& text) {
        sqlite3_bind_text(statement_, index, text.empty() ? nullptr : text.data(), static_cast<int>(text.size()),
                          SQLITE_TRANSIENT);
    }

    sqlite3* database_;
    sqlite3_stmt* statement_ = nullptr;
};

Database::Database() : connection_(std::make_unique<Connection>()) {
    connection_->execute(fmt::format(
        "PRAGMA journal_mode = OFF; PRAGMA temp_store = MEMORY; PRAGMA user_version = {}; {}", schemaVersion, schema));
    for (std::size_t id = 0; id < relationNames.size(); ++id) {
        Statement(*connection_, "INSERT INTO relations VALUES (?, ?)", static_cast<std::int64_t>(id),
                  std::string(relationNames[id]))
            .step();
    }
}

Database::~Database() = default;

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
        Statement(*connection_, "INSERT INTO names VALUES (?, coalesce(?, ''))", id, name).step();
    for (const Rows::Function& function : rows.functions) {
        Statement(*connection_, "DELETE FROM refs WHERE function = ?", function.id).step();
        Statement(*connection_, "REPLACE INTO functions VALUES (?, ?)", function.id, function.file).step();
        std::int64_t number = 0;
        for (const auto& [relation, name, position, macro, arguments] : function.references) {
            Statement(*connection_, "INSERT INTO refs VALUES (?, ?, ?, ?, ?, ?, ?)", function.id, ++number, relation,
                      name, position, macro, arguments)
                .step();
        }
    }
}

Database::Connection& Database::connection() {
    if (writing_.valid()) writing_.get();
    write(std::exchange(unwritten_, {}));
    return *connection_;
}

void Database::remove(Value function) {
    Statement(connection(), "DELETE FROM refs WHERE function = ?", function).step();
    Statement(connection(), "DELETE FROM functions WHERE id = ?", function).step();
}

std::vector<Value> Database::functions() { return Statement(connection(), "SELECT id FROM functions").names(); }

std::vector<Value> Database::subjectsOf(Value name, Relations wanted) {
    return Statement(connection(),
                     "SELECT DISTINCT function FROM refs INDEXED BY refs_by_name WHERE name = ? AND (? >> relation) & "
                     "1 ORDER BY function",
                     name, std::int64_t{wanted})
        .names();
}

std::vector<Value> Database::objectsOf(Value function, Relations wanted) {
    return Statement(connection(),
                     "SELECT name FROM refs NOT INDEXED WHERE function = ? AND (? >> relation) & 1 GROUP BY name ORDER "
                     "BY min(number)",
                     function, std::int64_t{wanted})
        .names();
}

std::vector<Value> Database::allObjects(Relations wanted) {
    return Statement(connection(), "SELECT DISTINCT name FROM refs WHERE (? >> relation) & 1", std::int64_t{wanted})
        .names();
}

std::vector<Reference> Database::referencesOf(Value function, Relations wanted) {
    Statement rows(connection(),
                   "SELECT relation, name, position, macro, arguments FROM refs WHERE function = ? AND (? >> relation) "
                   "& 1 ORDER BY number",
                   function, std::int64_t{wanted});
    std::vector<Reference> found;
    while (rows.step()) {
        found.push_back({static_cast<Relation>(rows.integer(0)), rows.name(1),
                         static_cast<std::uint32_t>(rows.integer(2)), rows.name(3),
                         static_cast<std::int32_t>(rows.integer(4))});
    }
    return found;
}

void Database::saveAs(const std::string& path) {
    const Handle copy = open(path);
    sqlite3_backup* backup = sqlite3_backup_init(copy.get(), "main", connection().handle.get(), "main");
    if (backup == nullptr) failIn(copy.get());
    sqlite3_backup_step(backup, -1);
    if (sqlite3_backup_finish(backup) != SQLITE_OK) failIn(copy.get());
}

}  // namespace reprise
