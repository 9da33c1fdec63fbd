#pragma once

#include <QTextBrowser>

namespace reprise {

/// The pages of docs/, which are built into the program.
class ManualPage : public QTextBrowser {
    Q_OBJECT

public:
    ManualPage();

    /// The link is as the pages write it: "editor.md#by-command".
    void open(const QUrl& link);

    /// For each page, its title and its link.
    static std::vector<std::pair<QString, QUrl>> contents();

private:
    void render();

    QString file_;
};

}  // namespace reprise
