#include "ide/desktop/trace/tree_canvas.h"

#include "ide/desktop/trace/tree_painting.h"

namespace reprise {

TreeCanvas::TreeCanvas(Playhead& playhead) : playhead_(playhead) {
    setAccessibleName(tr("Call tree"));
    connect(&playhead, &Playhead::loaded, this, [this] {
        options_ = {.mergesRepeats = options_.mergesRepeats};
        fit();
    });
    connect(&playhead, &Playhead::moved, this, &TreeCanvas::showSelected);
}

void TreeCanvas::layOut() {
    tree_ = layOutCallTree(playhead_.timeline().recording(), options_);
    Q_EMIT laidOut();
}

double TreeCanvas::arrangeFor(QSizeF room) {
    if (options_.unfolded.empty())
        options_ = fittedTo(playhead_.timeline().recording(), options_, room.width(), room.height());
    layOut();
    return 1;
}

void TreeCanvas::mergeRepeats(bool merges) {
    options_ = {.mergesRepeats = merges};
    fit();
}

bool TreeCanvas::unfoldDownTo(std::uint32_t call) {
    constexpr int mostLevels = 12;
    std::uint32_t caller = call;
    CallTree::Options wider = options_;
    for (int up = 0; up < mostLevels && caller != Recording::noCall && nodeOf(caller) == nullptr; ++up) {
        caller = playhead_.timeline()[caller].parent;
        wider.unfolded[caller] = true;
    }
    if (nodeOf(caller) == nullptr || tree_.nodes.size() > CallTree::usualNodes) return false;
    const QPointF before = boxOf(*nodeOf(caller)).center();
    options_ = wider;
    layOut();
    if (const CallTree::Node* node = nodeOf(caller)) keepInPlace(before, boxOf(*node).center());
    return nodeOf(call) != nullptr;
}

QPointF TreeCanvas::focalPoint() const { return tree_.nodes.empty() ? QPointF() : boxOf(tree_.nodes.front()).center(); }

const CallTree::Node* TreeCanvas::nodeOf(std::uint32_t call) const {
    const auto found = std::ranges::find(tree_.nodes, call, &CallTree::Node::call);
    return found == tree_.nodes.end() ? nullptr : &*found;
}

/// A call that the tree has no room for is shown in the tree of a near caller, or failing that in its own.
void TreeCanvas::showSelected() {
    const std::uint32_t call = playhead_.selected();
    if (options_.root != Recording::noCall && call != Recording::noCall &&
        playhead_.timeline()[call].parent == Recording::noCall)
        mergeRepeats(false);
    if (call != Recording::noCall && nodeOf(call) == nullptr && !options_.mergesRepeats && !unfoldDownTo(call)) {
        std::uint32_t caller = call;
        for (int up = 0; up < 3 && caller != Recording::noCall; ++up) caller = playhead_.timeline()[caller].parent;
        for (const std::uint32_t root : {caller, call}) {
            options_ = {.root = root};
            fit();
            if (nodeOf(call) != nullptr) break;
        }
    }
    if (const CallTree::Node* node = nodeOf(call); node != nullptr && isVisible() && !showsAll())
        bringIntoView(boxOf(*node).center());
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
    const auto found =
        std::ranges::find_if(tree_.nodes, [&](const CallTree::Node& node) { return boxOf(node).contains(point); });
    if (found == tree_.nodes.end()) return;
    const std::uint32_t call = found->call;
    if (click == Click::Double) {
        const QPointF before = boxOf(*found).center();
        const auto index = static_cast<std::size_t>(found - tree_.nodes.begin());
        options_.unfolded[call] = std::ranges::find(tree_.nodes, index, &CallTree::Node::parent) == tree_.nodes.end();
        layOut();
        if (const CallTree::Node* node = nodeOf(call)) keepInPlace(before, boxOf(*node).center());
    }
    playhead_.select(call);
}

}  // namespace reprise
