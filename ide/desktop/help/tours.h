#pragma once

#include <QStringList>
#include <functional>

#include "ide/desktop/common/workbench.h"

namespace reprise {

class EditorTab;
class TracePanel;

/// In the texts of a tour, {Action} stands for that action's key, and $NAME for a name that the user has not taken.
struct Tour {
    /// What a step may work on. `name` is the tour's first name.
    struct Stage {
        Workbench& workbench;
        EditorTab* editor;  ///< Of that name; null unless it is in front.
        TracePanel& trace;
        QString name;
    };

    enum class Needs : std::uint8_t { Nothing, Editor };

    struct Step {
        QString caption;
        QString input{};  ///< Runs first, as if typed.
        std::function<void(const Stage&)> act{};
        Needs needs = Needs::Nothing;
    };

    TourName name;
    QString title;
    QString summary;
    QString icon;
    QStringList names;
    std::vector<Step> steps;
};

/// In the order in which one leads to the next.
const std::vector<Tour>& tours();

}  // namespace reprise
