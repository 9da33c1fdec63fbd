#pragma once

#include <QColor>
#include <QFont>
#include <functional>

#include "ide/session/draft_roles.h"

class QAbstractScrollArea;
class QBoxLayout;
class QLabel;
class QWidget;

// The look that all panels share.
namespace reprise::theme {

constexpr QColor text(0x1F, 0x24, 0x2E);
constexpr QColor faint(0x66, 0x70, 0x80);
constexpr QColor line(0xD5, 0xDA, 0xE3);
constexpr QColor edge(0x87, 0x94, 0xA8);
constexpr QColor paper(0xFF, 0xFF, 0xFF);
constexpr QColor panel(0xF4, 0xF6, 0xFA);
constexpr QColor accent(0x1F, 0x5F, 0xC4);
constexpr QColor selection(0xCF, 0xE0, 0xFB);
constexpr QColor error(0xC6, 0x28, 0x28);
constexpr QColor warning(0xA8, 0x56, 0x05);
constexpr QColor notice(0xFF, 0xF4, 0xD6);

QColor colourOf(Role role);
QFont codeFont(int points = 10);
QFont bold(QFont font);

/// Sets the application's style and colours.
void apply();

/// A label that never takes its text for rich text.
QLabel* plainLabel(const QString& words = {}, const QColor& colour = faint);

/// Words over an empty view, to say what will come there.
QLabel* addHint(QAbstractScrollArea& view, const QString& words);

/// A layout of the widgets, in which `stretched` takes the spare room.
QBoxLayout* column(std::initializer_list<QWidget*> widgets, QWidget* stretched, int margin = 0);

/// The same side by side, as a widget.
QWidget* row(std::initializer_list<QWidget*> widgets, QWidget* stretched, int margin = 6);

/// A button that leaves the focus where it is.
QWidget* toolButton(const QString& title, const QString& tip, const std::function<void()>& action);

/// Users' text as a tool tip, which Qt would otherwise read as rich text.
QString toolTip(const QString& words);

}  // namespace reprise::theme
