#include "tests/ide/desktop/window.h"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/executive/transcript.h"

namespace reprise {

Window::Window() {
    workbench.lisp.patience = std::chrono::milliseconds(mostMilliseconds);
    window.resize(1360, 860);
    window.show();
    window.activateWindow();
    EXPECT_TRUE(QTest::qWaitForWindowActive(&window, mostMilliseconds));
}

void Window::settle() {
    EXPECT_TRUE(letsItRun || !workbench.lisp.isBusy() || waitUntil([this] { return !workbench.lisp.isBusy(); }));
    // An answer may lead to another request, as when a tab opens.
    for (int round = 0; round < 3; ++round) {
        const auto isAnswered = std::make_shared<bool>(false);
        workbench.lisp.afterAnswers(&window, [isAnswered] { *isAnswered = true; });
        while (!*isAnswered) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
    window.repaint();
    QApplication::processEvents();
}

void Window::type(const QString& text) {
    QTest::keyClicks(QApplication::focusWidget(), text);
    settle();
}

void Window::press(const QString& keys) {
    for (const QString& key : keys.split(' ')) {
        QTest::keySequence(QApplication::focusWidget(), QKeySequence(key));
        settle();
    }
}

void Window::click(QWidget& widget, QPoint point) {
    QTest::mouseClick(&widget, Qt::LeftButton, {}, point);
    settle();
}

void Window::clickButton(const QString& title) {
    for (QAbstractButton* button : window.findChildren<QAbstractButton*>()) {
        if (button->isVisible() && button->text() == title) return click(*button, button->rect().center());
    }
    FAIL() << "There is no button " << title.toStdString();
}

void Window::clickRow(QWidget& panel, const QString& text) {
    auto& tree = *panel.findChild<QTreeWidget*>();
    const QList<QTreeWidgetItem*> rows = tree.findItems(text, Qt::MatchExactly | Qt::MatchRecursive);
    ASSERT_FALSE(rows.empty()) << rowsOf(panel);
    click(*tree.viewport(), tree.visualItemRect(rows.front()).center());
}

void Window::chooseFromMenu(const QString& title) {
    const QList<QAction*> actions = window.findChildren<QAction*>();
    const auto found = std::ranges::find(actions, title, &QAction::text);
    ASSERT_NE(found, actions.end());
    (*found)->trigger();
    settle();
}

void Window::chooseFile(const QString& path) {
    the<QFileDialog>().findChild<QLineEdit*>()->setText(QDir::current().absoluteFilePath(path));
    static_cast<QDialog&>(the<QFileDialog>()).accept();
    settle();
    window.activateWindow();
    ASSERT_TRUE(QTest::qWaitForWindowActive(&window, mostMilliseconds));
}

void Window::start(const QString& input) {
    press("Ctrl+1");
    QTest::keyClicks(QApplication::focusWidget(), input);
    QTest::keyClick(QApplication::focusWidget(), Qt::Key_Return);
}

std::string Window::enter(const QString& input) {
    start(input);
    settle();
    return qt(transcript()).section("> " + input, -1).trimmed().toStdString();
}

std::string Window::transcript() { return the<Transcript>().toPlainText().toStdString(); }

std::string Window::rowsOf(QWidget& panel) {
    QStringList rows;
    auto* itself = qobject_cast<QTreeWidget*>(&panel);
    for (QTreeWidgetItemIterator row(itself != nullptr ? itself : panel.findChild<QTreeWidget*>(),
                                     QTreeWidgetItemIterator::NotHidden);
         *row != nullptr; ++row) {
        rows.append((*row)->text(0));
    }
    return rows.join('|').toStdString();
}

std::string Window::labelsOf(QWidget& panel) {
    QString text;
    for (const QLabel* label : panel.findChildren<QLabel*>()) text += label->isVisible() ? label->text() + "\n" : "";
    return text.toStdString();
}

void Window::clickAt(const std::string& text) {
    const std::size_t position = editor().draft().text().find(text);
    ASSERT_NE(position, std::string::npos);
    editor().setFocus();
    editor().select({0, 0});
    click(*editor().viewport(), editor().pointAt(position));
}

}  // namespace reprise

int main(int argc, char** argv) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const reprise::ScratchFolder home;
    qputenv("XDG_CONFIG_HOME", QDir::currentPath().toUtf8());
    const QApplication application(argc, argv);
    reprise::theme::apply();
    testing::InitGoogleTest(&argc, argv);
    return RUN_ALL_TESTS();
}
