#pragma once

#include "ide/desktop/common/canvas.h"
#include "ide/session/views.h"

namespace reprise {

/// The call tree. A click selects a call, and a double click folds or unfolds it.
class TreeCanvas : public Canvas {
    Q_OBJECT

public:
    void showRecording(std::shared_ptr<const Recording> recording);
    const CallTree& tree() const { return tree_; }

Q_SIGNALS:
    void chosen(std::uint32_t call);

protected:
    QSizeF pictureSize() const override { return {tree_.width, tree_.height}; }
    QPointF focalPoint() const override;
    void paintPicture(QPainter& painter, const QRectF& visible) const override;
    void clicked(QPointF point, bool isDouble) override;

private:
    void paintNode(QPainter& painter, const CallTree::Node& node, bool isLegible) const;
    const CallTree::Node* nodeOf(std::uint32_t call) const;

    std::shared_ptr<const Recording> recording_;
    std::map<std::uint32_t, bool> unfolded_;
    CallTree tree_;
    std::uint32_t selected_ = Recording::noCall;
};

}  // namespace reprise
