#pragma once

#include <QSettings>

#include "ide/session/session.h"

namespace reprise {

/// What holds for all workspaces: the theme, the zoom and the keys.
inline QSettings userSettings() {
    return {QString::fromStdString(Session::settingsFolder()) + "/settings.ini", QSettings::IniFormat};
}

}  // namespace reprise
