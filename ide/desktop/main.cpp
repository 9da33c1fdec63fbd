#include <QApplication>
#include <QCommandLineParser>
#include <clocale>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/main_window.h"

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    // Qt takes the user's locale, in which a float may not be written with a point.
    std::setlocale(LC_NUMERIC, "C");
    QApplication::setApplicationName("Reprise");
    QApplication::setApplicationVersion(REPRISE_VERSION);
    QCommandLineParser command;
    command.setApplicationDescription("The Interlisp programming environment.");
    command.addHelpOption();
    command.addVersionOption();
    command.addPositionalArgument("FILE", "Files to load, or folders to analyse.", "[FILE...]");
    command.process(application);

    reprise::theme::apply();
    reprise::Workbench workbench;
    reprise::MainWindow window(workbench);
    window.show();
    for (const QString& path : command.positionalArguments()) window.load(path);
    return QApplication::exec();
}
