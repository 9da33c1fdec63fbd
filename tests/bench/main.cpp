// Measures what docs/performance.md reports. An argument names a benchmark, or a folder of Interlisp files to index.
#include <fmt/format.h>

#include <QApplication>
#include <QTabBar>
#include <QTest>
#include <random>
#include <set>

#include "core/eval/builtin.h"
#include "core/memory/definitions.h"
#include "dwim/corrector.h"
#include "ide/desktop/editor/editor_area.h"
#include "ide/desktop/editor/editor_tab.h"
#include "ide/desktop/editor/structure_text.h"
#include "ide/desktop/main_window.h"
#include "ide/desktop/trace/trace_panel.h"
#include "tests/support/lisp.h"

namespace reprise {
namespace {

double millisecondsOf(const std::function<void()>& body) {
    const auto start = std::chrono::steady_clock::now();
    body();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

double medianOf(int runs, const std::function<void()>& body) {
    std::vector<double> times(runs);
    std::ranges::generate(times, [&] { return millisecondsOf(body); });
    std::ranges::sort(times);
    return times[times.size() / 2];
}

void mustRun(Lisp& lisp, const std::string& input) {
    if (const auto error = lisp.submit(input).error) throw std::runtime_error(input + ": " + *error);
}

void kernels() {
    double product = 1;
    const std::array<std::string, 6> names{"TAK", "FIB", "QUEENS", "SLOPE", "NREV", "BUMP"};
    for (const std::string& name : names) {
        const auto timeOf = [](const std::string& command) {
            return medianOf(5, [&] {
                if (std::system((command + " >/dev/null").c_str()) != 0) throw std::runtime_error(command + " failed");
            });
        };
        const double own =
            timeOf(fmt::format("'{}' '{}/tests/bench/kernels.lisp' -e '(RUN.{})'", REPRISE_EXEC, SOURCE_FOLDER, name));
        const double pico = timeOf(fmt::format("picolisp '{}/tests/bench/kernels.l' -run.{} -bye", SOURCE_FOLDER,
                                               qt(name).toLower().toStdString()));
        fmt::print("{:7} {:4.0f} ms, PicoLisp {:4.0f} ms, ratio {:.2f}\n", name, own, pico, own / pico);
        product *= own / pico;
    }
    fmt::print("geometric mean {:.2f}\n", std::pow(product, 1.0 / names.size()));
}

void undo() {
    Lisp lisp;
    mustRun(lisp, "(PROGN (SETQ L (for I to 1000000 collect I)) NIL)");
    mustRun(lisp, "(for CELL on L do (RPLACA CELL 0))");
    fmt::print("undoing 1,000,000 cells: {:.0f} ms\n", millisecondsOf([&] { mustRun(lisp, "UNDO"); }));
}

/// Names of two or three words, as programs have them.
std::vector<std::string> inventedNames(std::size_t count) {
    const QStringList words =
        QString(
            "MAKE GET SET FIND ADD DELETE SHOW PARSE CHECK UPDATE COPY MOVE OPEN CLOSE DRAW SCAN NODE TABLE "
            "WINDOW ITEM LINE TREE FILE MENU RULE TOKEN FRAME QUEUE ENTRY LABEL REGION BUFFER SYMBOL "
            "CURSOR STATE INDEX NAME VALUE PATH EDGE FONT PAGE MARK SLOT TYPE WIDTH COLOR EVENT")
            .split(' ');
    std::mt19937 random(1);
    std::set<std::string> seen;
    std::vector<std::string> names;
    while (names.size() < count) {
        QStringList parts;
        for (auto left = count > 50'000 ? 4 : 2 + random() % 2; left > 0; --left)
            parts.append(words[static_cast<qsizetype>(random() % words.size())]);
        if (const std::string name = parts.join('.').toStdString(); seen.insert(name).second) names.push_back(name);
    }
    return names;
}

std::string generatedProgram(const std::vector<std::string>& names) {
    std::mt19937 random(2);
    const auto any = [&] { return names[random() % names.size()]; };
    std::string text = "(RECORD THING (SIZE PARTS))\n";
    for (const std::string& name : names) {
        text += fmt::format(
            "(DEFINEQ ({} (LAMBDA (X N) (PROG ((TOTAL 0)) (COND ((NULL X) (RETURN ({} N 1))) ((LESSP N 0) (SETQ "
            "COUNT{} ({} X N))))"
            " (for PART in (fetch PARTS of X) when ({} PART N) do (add TOTAL ({} PART (SUB1 N))))"
            " (replace SIZE of X with TOTAL) (RETURN (CONS TOTAL ({} (CDR X) N)))))))\n",
            name, any(), random() % 500, any(), any(), any(), any());
    }
    return text;
}

std::string withOneSlip(std::string name, std::mt19937& random) {
    const std::string keyboard = "1234567890-QWERTYUIOP ASDFGHJKL ZXCVBNM,.";
    const std::size_t at = random() % name.size();
    const std::size_t key = keyboard.find(name[at]);
    switch (random() % 4) {
        case 0: return name.erase(at, 1);
        case 1: return name.insert(at, 1, name[at]);
        case 2: std::swap(name[at], name[std::min(at + 1, name.size() - 1)]); return name;
        default: break;
    }
    const std::size_t neighbour = key + (random() % 2 == 0 ? 1 : -1);
    if (key != std::string::npos && neighbour < keyboard.size() && keyboard[neighbour] != ' ')
        name[at] = keyboard[neighbour];
    return name;
}

void typos() {
    Lisp lisp;
    const std::vector<std::string> names = inventedNames(20'000);
    writeFile("program.lisp", generatedProgram(names));
    mustRun(lisp, "(LOAD \"program.lisp\")");
    const auto measure = [](const char* title, const std::vector<std::string>& meant) {
        std::mt19937 random(3);
        std::array<double, 3> counts{};
        double time = 0;
        for (int made = 0; made < 2000;) {
            const Value name = intern(meant[random() % meant.size()]);
            const Value typed = intern(withOneSlip(utf8Name(name), random));
            if (definitionOf(typed)) continue;
            const auto* builtin = as<Builtin>(definitionOf(name));
            Guess guess;
            time += millisecondsOf([&] {
                guess = functionCorrector(
                            typed, builtin == nullptr || builtin->isNospread() ? 2 : length(builtin->argumentList()))
                            .guess();
            });
            ++counts.at(!guess.isClear() ? 2 : definitionOf(guess.names.front()) == definitionOf(name) ? 0 : 1);
            ++made;
        }
        fmt::print("slips in {}: {:.1f}% right, {:.2f}% wrong, {:.1f}% declined; {:.2f} ms each\n", title,
                   counts[0] / 20, counts[1] / 20, counts[2] / 20, time / 2000);
    };
    lisp.with([&](Session&) {
        std::vector<std::string> builtins;
        for (const Builtin* builtin : allBuiltins()) {
            if (!builtin->help.empty() && definitionOf(builtin->name) && nameOf(builtin->name).size() > 2)
                builtins.push_back(utf8Name(builtin->name));
        }
        measure("built-ins", builtins);
        measure("20,000 loaded names", names);
        builtins.insert(builtins.end(), names.begin(), names.begin() + std::ssize(builtins));
        measure("half of each", builtins);
    });
}

void masterscope(Lisp& lisp, const std::string& title, const std::vector<std::string>& paths,
                 const std::string& callee) {
    const double indexing = millisecondsOf([&] {
        for (const std::string& path : paths) mustRun(lisp, Session::inputForFile("ANALYZEFILES", path));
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

void masterscopeOnGenerated(std::size_t count) {
    Lisp lisp;
    mustRun(lisp, "(HEAPLIMIT 4000)");
    const std::vector<std::string> names = inventedNames(count);
    for (auto part = names.begin(); part < names.end(); part += 15'000)
        writeFile(*part + ".lisp", generatedProgram({part, part + 15'000}));
    masterscope(lisp, "generated", {"."}, names.front());
}

void keyPress() {
    const ScratchFolder folder;
    Workbench workbench;
    MainWindow window(workbench);
    window.show();
    workbench.lisp.submit(
        "(PUTD 'LONG `(LAMBDA (X) ,@(for I to 2000 collect `(SETQ X (CONS (PLUS ,I (CAR X)) (LIST \"text\" 'X))))))");
    workbench.lisp.submit("(EDITF LONG)");
    auto& area = *window.findChild<EditorArea*>();
    if (!QTest::qWaitFor([&] { return area.currentEditor() != nullptr; })) throw std::runtime_error("no editor");
    StructureText& text = area.currentEditor()->text();
    text.setCursorPosition(1000, 10);
    const auto timeOf = [&](char key) {
        return medianOf(41, [&] {
            QTest::keyClick(&text, key);
            text.viewport()->repaint();
            QApplication::processEvents();
        });
    };
    const double letter = timeOf('A');
    fmt::print("a key in {} lines, with painting: letter {:.1f} ms, parenthesis {:.1f} ms\n", text.lines(), letter,
               timeOf('('));
}

void workspace() {
    const ScratchFolder folder;
    const std::string path = std::filesystem::absolute("bench.reprise");
    {
        Lisp lisp;
        lisp.open(path);
        const double defining = medianOf(
            41, [&, count = 0]() mutable { mustRun(lisp, fmt::format("(DEFINEQ (F{} (LAMBDA NIL 1)))", ++count)); });
        mustRun(lisp, "(PROGN (SETQ L (for I to 250000 collect (LIST I I I))) NIL)");
        fmt::print("a durable definition: {:.1f} ms; saving 1,000,000 cells: {:.0f} ms\n", defining,
                   millisecondsOf([&] { mustRun(lisp, "(SYSOUT)"); }));
    }
    Lisp lisp;
    fmt::print("opening that workspace: {:.0f} ms\n", millisecondsOf([&] { lisp.open(path); }));
}

void trace() {
    std::shared_ptr<const Recording> recording;
    {
        Lisp lisp;
        mustRun(lisp, Session::inputForFile("LOAD", SOURCE_FOLDER "/tests/bench/kernels.lisp"));
        const double time = millisecondsOf([&] { recording = lisp.submit("(TRACEFORM (TAK 24 16 8))").trace; });
        fmt::print("recording {}: {:.0f} ms, {} MB\n", recording->summary(), time,
                   (recording->calls.size() * sizeof(Recording::Call) + recording->text.size()) / 1'000'000);
    }
    Workbench workbench;
    TracePanel panel(workbench);
    panel.resize(1200, 800);
    panel.show();
    fmt::print("opening it: {:.0f} ms\n", millisecondsOf([&] { panel.playhead().load(recording); }));
    auto& chooser = *panel.findChild<QTabBar*>();
    std::mt19937 random(4);
    for (int view = 0; view < chooser.count(); ++view) {
        chooser.setCurrentIndex(view);
        QApplication::processEvents();
        const double time = medianOf(41, [&] {
            panel.playhead().goTo(static_cast<std::int64_t>(random() % (2 * recording->calls.size())));
            panel.repaint();
        });
        fmt::print("{}: going to a moment and painting {:.1f} ms\n", chooser.tabText(view).toStdString(), time);
    }
}

}  // namespace
}  // namespace reprise

int main(int argc, char** argv) try {
    using namespace reprise;
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    const std::map<std::string, std::function<void()>> benchmarks{
        {"undo", undo},
        {"trace", trace},
        {"workspace", workspace},
        {"key", keyPress},
        {"typos", typos},
        {"kernels", kernels},
        {"index", [] { masterscopeOnGenerated(15'000); }},
        {"index-large", [] { masterscopeOnGenerated(150'000); }}};
    std::vector<std::string> folders;
    for (const char* argument : std::span(argv + 1, argc - 1)) {
        benchmarks.contains(argument) ? benchmarks.at(argument)()
                                      : folders.push_back(std::filesystem::absolute(argument));
    }
    if (!folders.empty()) {
        Lisp lisp;
        masterscope(lisp, "the given folders", folders, "MKLIST");
    }
    for (const auto& [name, run] : benchmarks) {
        if (argc == 1) run();
    }
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
