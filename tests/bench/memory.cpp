#include "tests/bench/benchmarks.h"

namespace reprise::bench {

void undo() {
    Lisp lisp;
    mustRun(lisp, "(PROGN (SETQ L (for I to 1000000 collect I)) NIL)");
    mustRun(lisp, "(for CELL on L do (RPLACA CELL 0))");
    fmt::print("undoing 1,000,000 cells: {:.0f} ms\n", millisecondsOf([&] { mustRun(lisp, "UNDO"); }));
    for (const int events : {2'000, 20'000}) {
        int oldest = lisp.submit("NIL").event;
        for (int index = 0; index < events; ++index) mustRun(lisp, fmt::format("(SETQ V{} 1)", index));
        const auto timeOf = [&](const char* command) {
            return medianOf(101, [&] { mustRun(lisp, fmt::format("{} {}", command, ++oldest)); });
        };
        const double undoing = timeOf("UNDO");
        fmt::print("under {} more events: UNDO {:.3f} ms, REDO {:.3f} ms\n", events, undoing, timeOf("REDO"));
    }
}

void workspace() {
    const ScratchFolder folder;
    const std::string path = std::filesystem::absolute("bench.reprise");
    const auto timeEvents = [](Lisp& lisp, const char* size) {
        static int count = 0;
        const double cell = medianOf(201, [&] { mustRun(lisp, fmt::format("(PROGN (RPLACA ROW {}) NIL)", ++count)); });
        const double macro = medianOf(201, [&] { mustRun(lisp, fmt::format("(DEFMACRO M{} (X) X)", ++count)); });
        fmt::print("in {} workspace: changing a cell {:.2f} ms, defining a macro {:.2f} ms\n", size, cell, macro);
    };
    std::optional<Lisp> lisp(std::in_place);
    lisp->open(path);
    mustRun(*lisp, "(SETQ ROW (LIST 0))");
    timeEvents(*lisp, "an empty");
    mustRun(*lisp,
            "(for I to 5000 do (PUTD (PACK* 'F I) (COPY `(LAMBDA (X Y) (COND ((ZEROP X) (LIST Y ,I)) (T (,(PACK* 'F "
            "(ADD1 I)) (SUB1 X) (CONS X Y))))))))");
    fmt::print("an event that makes 1,000,000 cells: {:.0f} ms\n",
               millisecondsOf([&] { mustRun(*lisp, "(PROGN (SETQ L (for I to 250000 collect (LIST I I I))) NIL)"); }));
    timeEvents(*lisp, "a full");
    fmt::print("quitting: {:.0f} ms\n", millisecondsOf([&] { lisp.reset(); }));
    fmt::print("a whole process that opens it and ends: {:.0f} ms\n",
               runProcess({REPRISE_EXEC, "--workspace", path, "-e", "1"}).milliseconds);
}

void collector() {
    for (const auto& [shape, form] : std::vector<std::pair<std::string, std::string>>{
             {"a long list", "(for I to 10000000 collect I)"},
             {"a chain through CAR", "(PROG (X) (RPTQ 10000000 (SETQ X (CONS X NIL))) (RETURN X))"},
             {"a balanced tree", "(TREE 10000000)"},
             {"a ladder of shared cells",
              "(PROG (A B) (RPTQ 5000000 (SETQ A (PROG1 (CONS A B) (SETQ B (CONS B A))))) (RETURN (CONS A B)))"}}) {
        Lisp lisp;
        mustRun(lisp,
                "(DEFINEQ (TREE (N) (AND (GREATERP N 0) (CONS (TREE (QUOTIENT N 2)) (TREE (QUOTIENT (SUB1 N) 2))))))");
        mustRun(lisp, "(NULL (SETQ KEPT " + form + "))");
        if (lisp("(GREATERP (RECLAIM) 160000000)") != "T") throw std::runtime_error(shape + " is too small");
        fmt::print("collecting with 10,000,000 cells in {}: {:.0f} ms\n", shape,
                   medianOf(7, [&] { mustRun(lisp, "(RECLAIM)"); }));
    }
}

void runaways() {
    for (const auto& [name, input] : std::vector<std::pair<std::string, std::string>>{
             {"endless recursion", "(DOWN 1)"},
             {"endless consing", "(PROG (L) LP (SETQ L (CONS 1 L)) (GO LP))"},
             {"endless GENSYM", "(PROG NIL LP (GENSYM) (GO LP))"},
             {"a huge power", "(EXPT 10 (EXPT 10 12))"},
             {"an endless macro", "(AGAIN 1)"},
             {"a million opening parentheses", "(READ (OPENSTRINGSTREAM (ALLOCSTRING 1000000 40)))"},
             {"printing 2 to the 100 shared cells", "(PROG (X) (RPTQ 100 (SETQ X (CONS X X))) (MKSTRING X))"}}) {
        const Process process =
            runProcess({REPRISE_EXEC, "-e", "(DEFINEQ (DOWN (N) (ADD1 (DOWN N))))", "-e",
                        "(DEFMACRO AGAIN (X) `(LIST (AGAIN ,X)))", "-e", "(NLSETQ (EVAL '" + input + "))"});
        if (!process.output.ends_with("\nNIL\n")) throw std::runtime_error(name + " gave no error");
        fmt::print("{}: an error after {:.0f} ms\n", name, process.milliseconds);
    }
}

}  // namespace reprise::bench
