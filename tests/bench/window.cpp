#include <QApplication>
#include <QElapsedTimer>
#include <QTabBar>
#include <QTest>
#include <QTimer>
#include <random>

#include "ide/desktop/editor/editor_area.h"
#include "ide/desktop/editor/editor_tab.h"
#include "ide/desktop/editor/structure_text.h"
#include "ide/desktop/main_window.h"
#include "ide/desktop/trace/trace_panel.h"
#include "tests/bench/benchmarks.h"

namespace reprise::bench {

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

void trace() {
    std::shared_ptr<const Recording> recording;
    {
        Lisp lisp;
        mustRun(lisp, inputForFile("LOAD", SOURCE_FOLDER "/tests/bench/kernels.lisp"));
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

void flood() {
    const ScratchFolder folder;
    Workbench workbench;
    MainWindow window(workbench);
    window.show();
    QTest::qWait(200);
    workbench.lisp.submit("(for I from 1 do (PRINT (LIST 'LINE I)))");
    QElapsedTimer sinceTick;
    sinceTick.start();
    qint64 longestGap = 0;
    QTimer ticker;
    QObject::connect(&ticker, &QTimer::timeout, [&] { longestGap = std::max(longestGap, sinceTick.restart()); });
    ticker.start(1);
    QTest::qWait(5000);
    const double stopping = millisecondsOf([&] {
        workbench.lisp.stop();
        while (workbench.lisp.isBusy()) QApplication::processEvents();
    });
    fmt::print("printing without end: the window is busy for at most {} ms at a time; Stop takes {:.0f} ms\n",
               longestGap, stopping);
}

}  // namespace reprise::bench
