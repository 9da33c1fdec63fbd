#pragma once

#include <gtest/gtest.h>
#include <sqlite3.h>

#include "tests/support/lisp.h"

namespace reprise {

class Workspaces : public testing::Test {
protected:
    /// Runs the inputs in a session of their own, and returns the last value.
    std::string visit(const std::vector<std::string>& inputs) {
        Lisp lisp;
        opening = lisp.open(path);
        std::string value;
        for (const std::string& input : inputs) value = lisp(input);
        return opening.refusal.value_or(value);
    }

    void tamper(const char* sql) const {
        sqlite3* database = nullptr;
        sqlite3_open(path.c_str(), &database);
        EXPECT_EQ(sqlite3_exec(database, sql, nullptr, nullptr, nullptr), SQLITE_OK);
        sqlite3_close(database);
    }

    ScratchFolder folder;
    const std::string path = std::filesystem::absolute("work.reprise");
    Opening opening;
};

}  // namespace reprise
