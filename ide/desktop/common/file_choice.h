#pragma once

#include <QStringList>
#include <functional>

class QWidget;

// File dialogs that leave the event loop running. `then` is called only if something is chosen.
namespace reprise {

using WithPath = std::function<void(const QString&)>;

void chooseFilesToRead(QWidget& parent, const QString& title, const WithPath& then);
void chooseFolder(QWidget& parent, const QString& title, const WithPath& then);

/// Each filter is like "SVG (*.svg)"; a name with no ending gets that of the chosen filter.
void chooseFileToWrite(QWidget& parent, const QString& title, const QString& suggestion, const QStringList& filters,
                       const WithPath& then);

}  // namespace reprise
