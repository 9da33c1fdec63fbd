#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "tests/support/lisp.h"

namespace reprise::bench {

// Each prints figures that docs/performance.md reports, and throws if a result is wrong.
void kernels();
void recording();
void start();
void collector();
void runaways();
void stop();
void growth();
void undo();
void workspace();
void typos();
void index();
void indexFolders(const std::vector<std::string>& folders);
void keyPress();
void trace();
void flood();

double millisecondsOf(const std::function<void()>& body);
double median(std::vector<double> times);
double medianOf(int runs, const std::function<void()>& body);
void mustRun(Lisp& lisp, const std::string& input);

struct Process {
    std::string output;
    std::string errors;
    double milliseconds = 0;
};
/// With no shell between, and nothing on its standard input. It must end with status 0.
Process runProcess(std::vector<std::string> command);

/// Names of two to four words, as programs have them.
std::vector<std::string> inventedNames(std::size_t count);
/// A function of each name, which calls five others.
std::string generatedProgram(const std::vector<std::string>& names);

}  // namespace reprise::bench
