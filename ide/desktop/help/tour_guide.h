#pragma once

#include <QTimer>
#include <QWidget>

#include "ide/desktop/help/tours.h"

class QLabel;
class QPushButton;

namespace reprise {

class EditorArea;

/// Runs a tour in the real session, and says what each step does. It goes on by itself at the pace of reading.
class TourGuide : public QWidget {
    Q_OBJECT

public:
    TourGuide(Workbench& workbench, EditorArea& editors, TracePanel& trace);

    void start(TourName tour);

    /// The next step; after the last, the next tour.
    void goOn();

private:
    const Tour& tour() const { return tours().at(tour_); }
    bool isAtEnd() const { return step_ + 1 == tour().steps.size(); }
    QString filledIn(QString text) const;
    void runStep();
    void finishStep();
    void end(const QString& reason = {});

    Workbench& workbench_;
    EditorArea& editors_;
    TracePanel& trace_;
    std::size_t tour_ = 0;
    std::size_t step_ = 0;
    QStringList names_;
    QTimer pace_;
    QObject* run_ = nullptr;  ///< Exists while a step waits for Lisp.
    QLabel* heading_;
    QLabel* caption_;
    QPushButton* hold_;
    QPushButton* next_;
};

}  // namespace reprise
