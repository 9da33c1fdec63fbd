#pragma once

#include <QString>
#include <functional>

class QBoxLayout;
class QLabel;
class QLineEdit;
class QPushButton;
class QToolButton;
class QWidget;
class QAction;

namespace reprise::widgets {

enum class Tone : std::uint8_t { Plain, Faint, Accent };

/// A label that never takes its text for rich text.
QLabel* label(const QString& words = {}, Tone tone = Tone::Faint);

/// `name` is what a screen reader says.
QLineEdit* field(const QString& name, const QString& placeholder);

/// A button that looks like a link.
QPushButton* link(const QString& title, const std::function<void()>& action);

/// These two leave the focus where it is when they are clicked.
QToolButton* toolButton(const QString& title, const QString& tip, const std::function<void()>& action);
QToolButton* toolButton(QAction& action);

/// Lies over an empty view, to say what will come there and offer something to try.
QWidget* addHint(QWidget& view, const QString& words, std::initializer_list<QWidget*> offers);

/// A layout of the widgets, in which `stretched` takes the spare room.
QBoxLayout* column(std::initializer_list<QWidget*> widgets, QWidget* stretched, int margin = 0);

/// The same side by side, as a widget.
QWidget* row(std::initializer_list<QWidget*> widgets, QWidget* stretched, int margin = 6);

/// Gives it the font of code, at the size that the zoom makes it.
void useCodeFont(QWidget& widget, int smaller = 0);

/// Users' text as a tool tip, which Qt would otherwise read as rich text.
QString toolTip(const QString& words);

}  // namespace reprise::widgets
