#pragma once

#include <QIcon>

namespace reprise {

/// A drawing of resources/icons/actions.svg, by its id. It is sharp at any size, and takes the theme's colour.
QIcon icon(const QString& name);

QIcon applicationIcon();

}  // namespace reprise
