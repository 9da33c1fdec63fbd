#pragma once

#include <memory>
#include <string>
#include <unordered_map>

struct sqlite3;
struct sqlite3_stmt;

// A thin layer over SQLite. Whatever fails is a Lisp error with SQLite's reason.
namespace reprise::sqlite {

/// Bytes that are no text. They must outlive the statement.
struct Blob {
    std::string_view bytes;
};

class Connection {
public:
    /// `title` begins each error message. `fileSystem` names one of SQLite's, or is null for the usual one.
    Connection(const std::string& path, std::string title, const char* fileSystem = nullptr);

    void execute(const std::string& sql) const;
    void copyTo(const Connection& other) const;
    bool isInTransaction() const;

    /// The primary result code of the last failure.
    int failure() const { return failure_; }

private:
    friend class Statement;

    [[noreturn]] void fail() const;

    std::string title_;
    mutable int failure_ = 0;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;

    /// By the address of their text, which is a literal.
    std::unordered_map<const char*, std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>> statements_;
};

/// One use of a prepared statement. Names and text reach SQL only as parameters; a negative number and
/// empty text stand for NULL, both ways.
class Statement {
public:
    template <class... Parameters>
    Statement(Connection& connection, const char* sql, const Parameters&... parameters) : connection_(connection) {
        prepare(sql);
        [[maybe_unused]] int index = 0;
        (bind(++index, parameters), ...);
    }
    ~Statement();
    Statement(const Statement&) = delete;
    Statement& operator=(const Statement&) = delete;

    /// Returns whether there is a row.
    bool step();

    std::int64_t integer(int column) const;
    std::string text(int column) const;

    /// Valid until the next step.
    std::string_view blob(int column) const;

private:
    void prepare(const char* sql);
    void bind(int index, std::int64_t number);
    void bind(int index, const std::string& text);
    void bind(int index, Blob blob);

    Connection& connection_;
    sqlite3_stmt* statement_ = nullptr;
};

}  // namespace reprise::sqlite
