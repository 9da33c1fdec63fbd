#pragma once

#include <QWidget>

class QLineEdit;

namespace reprise {

/// Finds and replaces structure, by making commands for the editor.
class FindBar : public QWidget {
    Q_OBJECT

public:
    /// `run` runs editor commands on the draft, and says whether they worked.
    explicit FindBar(std::function<bool(const QString&)> run);

    void open();

Q_SIGNALS:
    void foundNothing(const QString& pattern);
    void closed();

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// Runs the first of the commands that works, with the pattern for %1 and the replacement for %2.
    bool attempt(const QStringList& commands);
    void findNext();
    void replace();

    std::function<bool(const QString&)> run_;
    QLineEdit* pattern_;
    QLineEdit* replacement_;
};

}  // namespace reprise
