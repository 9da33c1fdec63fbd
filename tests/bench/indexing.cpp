#include "tests/bench/benchmarks.h"

namespace reprise::bench {
namespace {

void masterscope(Lisp& lisp, const std::string& title, const std::vector<std::string>& paths,
                 const std::string& callee) {
    const double indexing = millisecondsOf([&] {
        for (const std::string& path : paths) mustRun(lisp, inputForFile("ANALYZEFILES", path));
        mustRun(lisp, "WHO CALLS " + callee);
    });
    const std::string count = lisp("(LENGTH (MASTERSCOPE '(WHO IS KNOWN)))");
    const double asking = medianOf(21, [&] { mustRun(lisp, "WHO CALLS " + callee); });
    mustRun(lisp, "(DEFINEQ (EDITED (LAMBDA NIL)))");
    const double updating = medianOf(21, [&] {
        mustRun(lisp, "(PROGN (EDITF EDITED (N (" + callee + "))) (MASTERSCOPE '(WHO DOES EDITED CALL)))");
    });
    fmt::print("{}, {} functions: indexing {:.0f} ms, WHO CALLS {:.2f} ms, edit and update {:.2f} ms\n", title, count,
               indexing, asking, updating);
}

}  // namespace

void index() {
    Lisp lisp;
    const std::vector<std::string> names = inventedNames(15'000);
    writeFile("program.lisp", generatedProgram(names));
    masterscope(lisp, "generated", {"."}, names.front());
}

void indexFolders(const std::vector<std::string>& folders) {
    Lisp lisp;
    masterscope(lisp, "the given folders", folders, "MKLIST");
}

}  // namespace reprise::bench
