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

namespace {

void timeKeys(StructureText& text, int line, const char* what) {
    text.setCursorPosition(line, 10);
    QTest::qWait(1500);
    const auto timeOf = [&](const std::function<void()>& press) {
        return medianOf(41, [&] {
            press();
            text.viewport()->repaint();
            QApplication::processEvents();
        });
    };
    const double letter = timeOf([&] { QTest::keyClick(&text, 'A'); });
    const double parenthesis = timeOf([&] { QTest::keyClick(&text, '('); });
    const double enter = timeOf([&] { QTest::keyClick(&text, Qt::Key_Return); });
    fmt::print("a key in {}, with painting: letter {:.1f} ms, parenthesis {:.1f} ms, Enter {:.1f} ms, wrap {:.1f} ms\n",
               what, letter, parenthesis, enter, timeOf([&] { QTest::keyClick(&text, 'w', Qt::AltModifier); }));
}

}  // namespace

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
    timeKeys(area.currentEditor()->text(), 1000, "a function of 2,000 lines");
    std::string program;
    for (int index = 0; index < 1250; ++index) {
        program += fmt::format(
            ";; Merges two lists, in the way numbered {0}.\n(defun merge-{0} (left right)\n  (cond ((null left) right) "
            "; the rest\n"
            "        ((null right) left)\n        ((lessp (car left) (car right))\n         (cons (car left) "
            "(merge-{0} (cdr left) right)))\n"
            "        (t (cons (car right) (merge-{0} left (cdr right))))))\n\n",
            index);
    }
    writeFile("long.lisp", program);
    const auto timeOfOpening = [&](const std::function<void()>& open) {
        const EditorTab* before = area.currentEditor();
        return millisecondsOf([&] {
            open();
            while (area.currentEditor() == before) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
            window.repaint();
        });
    };
    fmt::print("opening a file of 10,000 lines: {:.0f} ms\n", timeOfOpening([&] { area.openFile("long.lisp"); }));
    area.closePage(area.currentPage());
    QTest::qWait(100);
    fmt::print("loading and opening it: {:.0f} ms\n", timeOfOpening([&] { workbench.open("long.lisp"); }));
    timeKeys(area.currentEditor()->text(), 5002, "that file");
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
