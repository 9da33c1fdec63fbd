#pragma once

#include <QPointer>
#include <QSplitter>
#include <array>

class QRubberBand;
class QTabWidget;

namespace reprise {

/// Tabs in one group, or in two that are side by side or one above the other.
class TabGroups : public QSplitter {
    Q_OBJECT

public:
    TabGroups();
    ~TabGroups() override;

    /// Brings it to the front where it is, or else adds it to the group that last had the focus.
    void showPage(QWidget* page, const QString& title);
    void removePage(QWidget* page);

    /// A new page goes into the other group, if there is one or there is room for one.
    void showBeside(QWidget* page, const QString& title);

    /// In the group that last had the focus.
    QWidget* currentPage() const;
    std::vector<QWidget*> pages() const;
    bool isInFront(const QWidget* page) const;
    QString titleOf(const QWidget* page) const;

    /// 0 for the left or upper group, 1 for the other, and -1 if it is in neither.
    int sideOf(const QWidget* page) const;
    bool isSplit() const;

    void turnTab(int step);

    /// Moves the current page to the other group. Returns false if there is no other page to be beside.
    bool split(Qt::Orientation how);
    void join();
    void goToOtherSide();

Q_SIGNALS:
    void currentChanged();
    void closeWanted(QWidget* page);
    void emptied();

protected:
    void setTitle(QWidget* page, const QString& title);
    void moveTo(QWidget* page, int side);
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Drop {
        Qt::Orientation how;
        QRect area;
    };

    QTabWidget& group(int side) const { return *groups_.at(static_cast<std::size_t>(side)); }
    void activate(int side);
    void closeEmptyGroup();

    /// Where the dragged tab would go from that point.
    std::optional<Drop> dropAt(QPoint point) const;

    std::array<QTabWidget*, 2> groups_;
    int active_ = 0;
    QPointer<QWidget> dragged_;
    QPointer<QRubberBand> dropArea_;
};

}  // namespace reprise
