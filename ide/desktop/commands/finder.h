#pragma once

#include <QFrame>
#include <QPointer>
#include <functional>

class QLabel;
class QLineEdit;
class QTreeWidget;

namespace reprise {

/// A box over the window in which a few letters pick one of many things.
class Finder : public QFrame {
    Q_OBJECT

public:
    struct Choice {
        QString title;
        QString detail;
        std::function<void()> take;
    };

    explicit Finder(QWidget& window);

    /// The choice is taken once the focus is back where it was.
    void offer(const QString& question, std::vector<Choice> choices);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void showMatches();
    void takeCurrent();
    void dismiss();

    std::vector<Choice> choices_;
    QPointer<QWidget> focusBefore_;
    QLineEdit* typed_;
    QTreeWidget* matches_;
    QLabel* noMatch_;
};

}  // namespace reprise
