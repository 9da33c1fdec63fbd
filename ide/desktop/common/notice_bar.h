#pragma once

#include <QWidget>
#include <functional>

class QLabel;

namespace reprise {

/// A message with choices, shown in line where a dialog would get in the way.
class NoticeBar : public QWidget {
    Q_OBJECT

public:
    struct Choice {
        QString title;
        std::function<void()> action;
    };

    NoticeBar();

    /// Choosing hides the bar. With the focus here, Return is the first choice and Escape the last.
    void offer(const QString& message, const std::vector<Choice>& choices);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void choose(std::size_t index);

    QLabel* message_;
    std::vector<Choice> choices_;
    std::vector<QWidget*> buttons_;
};

}  // namespace reprise
