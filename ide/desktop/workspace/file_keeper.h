#pragma once

#include <QDateTime>
#include <QFileSystemWatcher>
#include <QTimer>

#include "ide/desktop/common/workbench.h"

namespace reprise {

class NoticeBar;

/// The window's share of source files: it saves them, merges what changes on disk, and offers a file for code that
/// has none.
class FileKeeper : public QObject {
    Q_OBJECT

public:
    FileKeeper(Workbench& workbench, QWidget& window, NoticeBar& notices);

    void saveFiles();
    void chooseFileForNewCode();

private:
    /// What tells that a file has been touched.
    using Stamp = std::tuple<QDateTime, QDateTime, qint64>;

    enum class Merging : std::uint8_t { AtOnce, WhenAsked };

    void watchFiles();
    void lookAtDisk(Merging merging);
    void takeChanges(const std::vector<ChangedFile>& changes, Merging merging);
    void saveBeside(const std::vector<ChangedFile>& changes, const std::vector<ItemGroup>& groups);
    void resolve(const std::string& file, const std::function<void()>& then);
    void offerFileForNewCode(const std::vector<ItemGroup>& groups);

    Workbench& workbench_;
    QWidget& window_;
    NoticeBar& notices_;
    QFileSystemWatcher watcher_;
    QTimer settling_;
    std::map<std::string, Stamp> stamps_;  ///< By path.
    std::vector<Item> offeredFor_;
    bool isOpening_ = false;
    bool isAskingAboutDisk_ = false;
};

}  // namespace reprise
