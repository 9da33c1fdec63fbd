#include "ide/desktop/trace/tree_canvas.h"

#include "ide/desktop/trace/tree_painting.h"

namespace reprise {

TreeCanvas::TreeCanvas(Playhead& playhead) : playhead_(playhead) {
    setAccessibleName(tr("Call tree"));
    connect(&playhead, &Playhead::loaded, this, [this] {
        unfolded_.clear();
        root_ = Recording::noCall;
        layOut();
        fit();
    });
    connect(&playhead, &Playhead::moved, this, &TreeCanvas::showSelected);
}

void TreeCanvas::layOut() { tree_ = layOutCallTree(playhead_.timeline().recording(), unfolded_, root_); }

QPointF TreeCanvas::focalPoint() const { return tree_.nodes.empty() ? QPointF() : boxOf(tree_.nodes.front()).center(); }

const CallTree::Node* TreeCanvas::nodeOf(std::uint32_t call) const {
    const auto found = std::ranges::find(tree_.nodes, call, &CallTree::Node::call);
    return found == tree_.nodes.end() ? nullptr : &*found;
}

/// A call that the tree has no room for is shown in the tree of a near caller, or failing that in its own.
void TreeCanvas::showSelected() {
    const std::uint32_t call = playhead_.selected();
    if (call != Recording::noCall && nodeOf(call) == nullptr) {
        std::uint32_t caller = call;
        for (int up = 0; up < 3 && caller != Recording::noCall; ++up) caller = playhead_.timeline()[caller].parent;
        unfolded_.clear();
        for (const std::uint32_t root : {Recording::noCall, caller, call}) {
            root_ = root;
            layOut();
            if (nodeOf(call) != nullptr) break;
        }
        fit();
    }
    if (const CallTree::Node* node = nodeOf(call); node != nullptr && isVisible()) bringIntoView(boxOf(*node).center());
    update();
}

void TreeCanvas::paintPicture(QPainter& painter, const QRectF& visible) const {
    const Timeline& timeline = playhead_.timeline();
    const auto stateOf = [&](std::uint32_t call) {
        return timeline.beginOf(call) > playhead_.step() ? CallState::Future
               : timeline.endOf(call) > playhead_.step() ? CallState::Running
                                                         : CallState::Ended;
    };
    paintCallTree(painter, theme::colours(), visible, timeline.recording(), tree_, stateOf, playhead_.selected());
}

void TreeCanvas::clicked(QPointF point, Click click) {
    const auto found = std::ranges::find_if(tree_.nodes, [&](const CallTree::Node& node) {
        return boxOf(node).adjusted(0, 0, 0, node.hiddenCalls > 0 ? CallTree::nodeHeight : 0).contains(point);
    });
    if (found == tree_.nodes.end()) return;
    const std::uint32_t call = found->call;
    if (click == Click::Double) {
        const QPointF before = boxOf(*found).center();
        const auto index = static_cast<std::size_t>(found - tree_.nodes.begin());
        unfolded_[call] = std::ranges::find(tree_.nodes, index, &CallTree::Node::parent) == tree_.nodes.end();
        layOut();
        if (const CallTree::Node* node = nodeOf(call)) keepInPlace(before, boxOf(*node).center());
    }
    playhead_.select(call);
}

}  // namespace reprise
