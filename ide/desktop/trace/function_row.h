#pragma once

#include <QScrollArea>

#include "ide/desktop/trace/playhead.h"

namespace reprise {

/// A button for each function of the recording, with its number of calls, that shows or hides those.
class FunctionRow : public QScrollArea {
    Q_OBJECT

public:
    explicit FunctionRow(Playhead& playhead);

private:
    void showFunctions();

    Playhead& playhead_;
};

}  // namespace reprise
