#pragma once

#include <QWidget>

#include "ide/session/requests.h"

class QLineEdit;

namespace reprise {

/// Finds and replaces structure.
class FindBar : public QWidget {
    Q_OBJECT

public:
    /// `run` does it to the draft, and says whether that worked.
    explicit FindBar(std::function<bool(const EditRequest&)> run);

    void open();

Q_SIGNALS:
    void foundNothing(const QString& pattern);
    void closed();

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void attempt(const EditRequest& request);
    void findNext();

    template <class Replace>
    void replace();

    std::function<bool(const EditRequest&)> run_;
    QLineEdit* pattern_;
    QLineEdit* replacement_;
};

}  // namespace reprise
