#pragma once

#include <sys/stat.h>

#include <functional>
#include <optional>
#include <vector>

#include "masterscope/sqlite.h"

namespace reprise {

/// Writes that go into the file together. Each owns its data, and may be made again after a failure.
using Transaction = std::vector<std::function<void(sqlite::Connection&)>>;

/// A workspace's file, opened for this process alone. docs/file-formats.md describes the format.
class Store {
public:
    static constexpr std::int64_t currentFormat = 2;

    /// SQLite's own locks would be lost whenever this process closed any other descriptor of the file.
    static constexpr const char* fileSystem = "unix-none";

    /// Fails if the file is no workspace, is of a newer format, or is in use. Such a file is left as it is.
    explicit Store(const std::string& path);

    /// All or nothing. After a failure the file is as it was. The first makes a file of format 1 current.
    void write(const Transaction& writes);

    /// Lets go of a file that is no longer in its place. Nothing can be read or written afterwards.
    void close();

    std::int64_t format() const { return format_; }
    bool isNew() const { return isNew_; }
    const std::string& path() const { return path_; }

    enum class Presence : std::uint8_t { InPlace, Deleted, Replaced };

    /// Whether what is at the path is still this file, as it was last written.
    Presence presence() const;

    std::string setting(const std::string& key);
    static Transaction::value_type settingOf(const std::string& key, const std::string& value);

    /// The first column of the first row, or 0.
    std::int64_t number(const char* query);
    sqlite::Connection& connection() { return *connection_; }

    /// If not empty, why nothing may be written. What could be read is still there.
    const std::string& obstacle() const { return obstacle_; }
    void forbidWriting(const std::string& reason) { obstacle_ = obstacle_.empty() ? reason : obstacle_; }

private:
    /// Holds the bytes that any SQLite would lock, for as long as this descriptor is open.
    class Lock {
    public:
        explicit Lock(const std::string& path);
        ~Lock();
        Lock(const Lock&) = delete;
        Lock& operator=(const Lock&) = delete;

        struct stat facts() const;

    private:
        int descriptor_;
    };

    void check();
    std::string damage() const { return "The workspace " + path_ + " is damaged, and will not be written to."; }

    std::string path_;
    Lock lock_;
    std::optional<sqlite::Connection> connection_;
    std::int64_t format_ = currentFormat;
    bool isNew_ = true;
    struct stat asLeft_ {};  ///< Nothing is known after a failure.
    std::string mark_;       ///< New at each write, to tell the file from any copy of it.
    std::string obstacle_;
};

}  // namespace reprise
