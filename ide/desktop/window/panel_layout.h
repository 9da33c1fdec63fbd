#pragma once

#include <QJsonObject>
#include <QObject>

class QDockWidget;
class QMainWindow;
class QSplitter;

namespace reprise {

/// Where the panels are: their docks, the usual arrangement, and the room that pictures get.
class PanelLayout : public QObject {
    Q_OBJECT

public:
    struct Panels {
        QWidget* definitions;
        QWidget* history;
        QWidget* masterscope;
        QWidget* help;
        QWidget* folder;
    };

    /// `centre` holds the editors above the executive.
    PanelLayout(QMainWindow& window, QSplitter& centre, const Panels& panels);

    void reset();
    void reveal(QWidget& panel);
    void toggle(QWidget& panel);

    /// While a trace or a graph is in front, the executive gives up some of its height.
    void makeRoomForPicture(bool isInFront);

    /// Hides the panels at the sides, or brings back those that were there.
    void toggleSides();

    QJsonObject saved() const;
    void restore(const QJsonObject& state);

private:
    QDockWidget* addDock(const QString& title, QWidget* panel);

    QMainWindow& window_;
    QSplitter& centre_;
    QDockWidget* definitions_;
    QDockWidget* history_;
    QDockWidget* masterscope_;
    QDockWidget* help_;
    QDockWidget* folder_;
    QByteArray usualCentre_;  ///< While a picture is in front.
    QByteArray usualDocks_;   ///< While the sides are hidden.
};

}  // namespace reprise
