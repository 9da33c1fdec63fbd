#include "ide/session/workspace/store.h"

#include <sqlite3.h>

#include "core/base/errors.h"

namespace reprise {
namespace {

using sqlite::Statement;

/// "Rprs".
constexpr std::int64_t applicationId = 0x52707273;

constexpr const char* tables = R"(
    CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT);
    CREATE TABLE events (number INTEGER PRIMARY KEY, text TEXT, inputs TEXT, error TEXT, changed INTEGER NOT NULL);
    CREATE TABLE versions (id INTEGER PRIMARY KEY, name TEXT NOT NULL, kind TEXT NOT NULL, text TEXT,
                           event INTEGER, time INTEGER NOT NULL);
    CREATE INDEX versions_by_name ON versions (name, kind);
    CREATE TABLE roots (name TEXT NOT NULL, kind TEXT NOT NULL, reference TEXT NOT NULL);
    CREATE TABLE objects (number INTEGER PRIMARY KEY, entry TEXT NOT NULL);
    CREATE TABLE damaged (place TEXT, text TEXT, UNIQUE (place, text));
)";

void makeTables(const sqlite::Connection& connection) {
    connection.execute(
        fmt::format("{} PRAGMA application_id = {}; PRAGMA user_version = {};", tables, applicationId, Store::format));
}

}  // namespace

Store::Store(const std::string& path) {
    bool hasTables = false;
    try {
        connection_.emplace(path, "The workspace " + path);
        connection_->execute("PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL; PRAGMA trusted_schema = OFF");
        hasTables = number("SELECT count(*) FROM sqlite_schema") > 0;
        if (hasTables) check(path);
        // In this locking mode the lock stays when the transaction ends.
        if (obstacle_.empty()) write([&] { hasTables ? void() : makeTables(*connection_); });
    } catch (const LispError& error) {
        const int failure = connection_ ? connection_->failure() : SQLITE_CANTOPEN;
        if (failure == SQLITE_OK) throw;
        if (failure == SQLITE_BUSY)
            fail(ErrorKind::FileWontOpen, NIL,
                 "The workspace {} is open in another Reprise. Close that one, or use another workspace", path);
        if (failure == SQLITE_NOTADB || (failure == SQLITE_CORRUPT && !hasTables)) {
            fail(ErrorKind::FileWontOpen, NIL,
                 "The file {} is damaged or is not a workspace, and has been left as it is", path);
        }
        obstacle_ = error.message();
        if (hasTables) return;
        connection_.emplace(":memory:", "The workspace in memory");
        makeTables(*connection_);
    }
}

std::int64_t Store::number(const char* query) {
    Statement rows(*connection_, query);
    return rows.step() ? rows.integer(0) : 0;
}

void Store::check(const std::string& path) {
    if (number("PRAGMA application_id") != applicationId)
        fail(ErrorKind::FileWontOpen, NIL, "The file {} is a database, but not a workspace, and has been left as it is",
             path);
    if (const std::int64_t version = number("PRAGMA user_version"); version > format) {
        fail(ErrorKind::FileWontOpen, NIL,
             "The workspace {} has format {}, which is newer than this Reprise's format {}. Open it with a newer "
             "Reprise",
             path, version, format);
    }
    Statement verdict(*connection_, "PRAGMA quick_check(1)");
    if (!verdict.step() || verdict.text(0) != "ok")
        obstacle_ = "The workspace " + path + " is damaged, and will not be written to.";
}

void Store::write(const std::function<void()>& changes) {
    try {
        connection_->execute("BEGIN EXCLUSIVE");
        changes();
        connection_->execute("COMMIT");
    } catch (...) {
        if (connection_->isInTransaction()) connection_->execute("ROLLBACK");
        throw;
    }
}

std::string Store::setting(const std::string& key) {
    Statement rows(*connection_, "SELECT value FROM settings WHERE key = ?", key);
    return rows.step() ? rows.text(0) : "";
}

void Store::setSetting(const std::string& key, const std::string& value) {
    Statement(*connection_, "REPLACE INTO settings VALUES (?, ?)", key, value).step();
}

}  // namespace reprise
