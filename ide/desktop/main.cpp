#include <QApplication>
#include <QCommandLineParser>
#include <clocale>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/main_window.h"
#include "ide/desktop/workspace/workspace_keeper.h"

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
    const QCommandLineOption workspaceOption("workspace", "Keep work in this file, and not in the default one.",
                                             "PATH");
    command.addOption(workspaceOption);
    if (!command.parse(QApplication::arguments())) {
        qCritical("%s", qPrintable(command.errorText()));
        return 2;
    }
    command.process(application);

    reprise::theme::apply();
    QStringList files = command.positionalArguments();
    for (QString path = command.isSet(workspaceOption) ? command.value(workspaceOption) : reprise::defaultWorkspace();
         !path.isEmpty();) {
        reprise::rememberWorkspace(path);
        reprise::Workbench workbench;
        reprise::MainWindow window(workbench);
        window.openWorkspace(path);
        window.show();
        for (const QString& file : std::exchange(files, {})) window.load(file);
        QApplication::exec();
        path = window.nextWorkspace;
    }
}
