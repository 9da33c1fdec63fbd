#pragma once

#include <functional>
#include <optional>

#include "masterscope/sqlite.h"

namespace reprise {

/// A workspace's file, opened for this process alone. docs/file-formats.md describes the format.
class Store {
public:
    static constexpr std::int64_t format = 1;

    /// Fails if the file is no workspace, is of a newer format, or is in use. Such a file is left as it is.
    explicit Store(const std::string& path);

    /// All or nothing. After a failure, or an exception from `changes`, the file is as it was.
    void write(const std::function<void()>& changes);

    std::string setting(const std::string& key);
    void setSetting(const std::string& key, const std::string& value);

    sqlite::Connection& connection() { return *connection_; }

    /// If not empty, why nothing may be written. What could be read is still there.
    const std::string& obstacle() const { return obstacle_; }
    void forbidWriting(const std::string& reason) { obstacle_ = obstacle_.empty() ? reason : obstacle_; }

private:
    std::int64_t number(const char* query);
    void check(const std::string& path);

    std::optional<sqlite::Connection> connection_;
    std::string obstacle_;
};

}  // namespace reprise
