#pragma once

#include "ide/desktop/common/canvas.h"
#include "ide/desktop/trace/playhead.h"

namespace reprise {

/// The call tree, as far as it has grown. A click selects a call, and a double click folds or unfolds it.
class TreeCanvas : public Canvas {
    Q_OBJECT

public:
    explicit TreeCanvas(Playhead& playhead);

    const CallTree& tree() const { return tree_; }
    void mergeRepeats(bool merges);

Q_SIGNALS:
    void laidOut();

protected:
    QSizeF pictureSize() const override { return {tree_.width, tree_.height}; }
    QPointF focalPoint() const override;
    double arrangeFor(QSizeF room) override;
    void paintPicture(QPainter& painter, const QRectF& visible) const override;
    void clicked(QPointF point, Click click) override;

private:
    const CallTree::Node* nodeOf(std::uint32_t call) const;
    void layOut();
    void showSelected();
    bool unfoldDownTo(std::uint32_t call);

    Playhead& playhead_;
    CallTree::Options options_;
    CallTree tree_;
};

}  // namespace reprise
