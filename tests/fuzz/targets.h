#pragma once

#include <span>
#include <string>
#include <vector>

#include "tests/support/lisp.h"

namespace reprise::fuzz {

struct Target {
    const char* name;
    /// Throws std::logic_error if the input breaks a rule that holds for every input.
    void (*run)(Lisp& lisp, const std::string& input);
};

std::span<const Target> targets();

/// Gives a fresh session a small program and a history, and takes away what could reach a file.
void prepare(Lisp& lisp);

/// Tokens for the fuzzer to insert.
std::vector<std::string> vocabulary(Lisp& lisp, std::string_view target);

}  // namespace reprise::fuzz
