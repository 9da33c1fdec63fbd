#pragma once

#include <QColor>
#include <QFont>
#include <functional>

#include "ide/session/drafts/draft_roles.h"

class QObject;

namespace reprise::theme {

/// The one palette. resources/style.qss names its colours too.
struct Colours {
    /// One of the pale colours that tell calls apart, fit to write on.
    QColor tint(std::uint32_t pale) const;
    QColor of(Role role) const;

    QColor text, faint, line, edge, paper, panel, accent, selection, error, warning, notice, success, keyword, constant,
        match;
};

/// It never changes, so any thread may draw with it.
const Colours& lightColours();
const Colours& colours();

enum class Scheme : std::uint8_t { System, Light, Dark };
Scheme scheme();
void setScheme(Scheme chosen);

/// Points added to the size of every font.
int zoom();
void setZoom(int points);

constexpr const char* codeFamily = "DejaVu Sans Mono";

/// `smaller` is in points, for lists.
QFont codeFont(int smaller = 0);

/// For a row of a view, whose own font supplies all else.
QFont bold();

/// Gives the application the style, with the user's scheme and zoom.
void apply();

/// Runs `restyle` now, and after each change of scheme or zoom for as long as `context` exists.
void follow(QObject& context, const std::function<void()>& restyle);

}  // namespace reprise::theme
