#include "core/debug/call_tree.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <unordered_map>

#include "core/base/text.h"

namespace reprise {
namespace {

constexpr double characterWidth = 0.605 * CallTree::fontSize;
constexpr double padding = 9;
constexpr double gap = 10;
constexpr std::uint32_t plainFill = 0xF4F6FA;

Text shortened(std::string_view text, std::size_t most) {
    Text characters = fromUtf8(text);
    if (characters.size() <= most) return characters;
    characters.resize(most);
    characters.back() = U'…';
    return characters;
}

/// The left and right edges of a subtree at each depth, from the middle of its root.
struct Contour {
    std::vector<double> left;
    std::vector<double> right;
};

class TreeBuilder {
public:
    explicit TreeBuilder(const Recording& recording) : recording_(recording) {}

    CallTree build(const std::map<std::uint32_t, bool>& choices, std::uint32_t root) {
        const bool isWhole = root == Recording::noCall;
        addCalls(isWhole ? 0 : root, isWhole ? static_cast<std::uint32_t>(recording_.calls.size()) : root + 1,
                 CallTree::noParent);
        const std::size_t rootCount = tree_.nodes.size();
        for (std::size_t index = 0; index < tree_.nodes.size(); ++index) {
            const std::uint32_t call = tree_.nodes[index].call;
            const auto choice = choices.find(call);
            const bool unfolds = choice == choices.end() ? tree_.nodes.size() < CallTree::usualNodes
                                                         : choice->second && tree_.nodes.size() < CallTree::mostNodes;
            const std::uint32_t end = recording_.calls[call].after;
            firstChild_.push_back(tree_.nodes.size());
            const std::uint32_t firstHidden = unfolds ? addCalls(call + 1, end, index) : call + 1;
            tree_.nodes[index].hiddenCalls = end - firstHidden;
        }
        firstChild_.push_back(tree_.nodes.size());
        place(rootCount);
        colourRepeats();
        return std::move(tree_);
    }

private:
    /// Returns the first call that there was no room for.
    std::uint32_t addCalls(std::uint32_t call, std::uint32_t end, std::size_t parent) {
        for (std::size_t count = 0; call < end && count < CallTree::mostChildren; ++count) {
            const Recording::Call& made = recording_.calls[call];
            const Text label =
                shortened(recording_.formOf(made), 34) + U" → " + shortened(recording_.outcomeOf(made), 22);
            const double width = static_cast<double>(label.size()) * characterWidth + 2 * padding;
            tree_.nodes.push_back({call, parent, toUtf8(label), 0, 0, width, 0, plainFill});
            call = made.after;
        }
        return call;
    }

    /// Packs subtrees side by side as closely as their contours allow, centred on 0.
    Contour pack(std::size_t first, std::size_t end, std::vector<Contour>& contours) {
        Contour row;
        for (std::size_t index = first; index < end; ++index) {
            const Contour next = std::move(contours[index]);
            double shift = index == first ? 0 : std::numeric_limits<double>::lowest();
            for (std::size_t depth = 0; depth < std::min(row.right.size(), next.left.size()); ++depth) {
                shift = std::max(shift, row.right[depth] + gap - next.left[depth]);
            }
            tree_.nodes[index].x = shift;
            row.right.resize(std::max(row.right.size(), next.right.size()));
            for (std::size_t depth = 0; depth < next.left.size(); ++depth) {
                if (depth == row.left.size()) row.left.push_back(next.left[depth] + shift);
                row.right[depth] = next.right[depth] + shift;
            }
        }
        const double middle = first == end ? 0 : tree_.nodes[end - 1].x / 2;
        for (std::size_t index = first; index < end; ++index) tree_.nodes[index].x -= middle;
        for (double& edge : row.left) edge -= middle;
        for (double& edge : row.right) edge -= middle;
        return row;
    }

    void place(std::size_t rootCount) {
        if (rootCount == 0) return;
        std::vector<Contour> contours(tree_.nodes.size());
        for (std::size_t index = tree_.nodes.size(); index-- > 0;) {
            Contour& own = contours[index] = pack(firstChild_[index], firstChild_[index + 1], contours);
            own.left.insert(own.left.begin(), -tree_.nodes[index].width / 2);
            own.right.insert(own.right.begin(), tree_.nodes[index].width / 2);
        }
        const Contour whole = pack(0, rootCount, contours);
        const double left = std::ranges::min(whole.left);
        for (CallTree::Node& node : tree_.nodes) {
            node.x += node.parent == CallTree::noParent ? -left : tree_.nodes[node.parent].x;
            node.y = node.parent == CallTree::noParent ? 0 : tree_.nodes[node.parent].y + CallTree::rowHeight;
        }
        tree_.width = std::ranges::max(whole.right) - left;
        tree_.height = tree_.nodes.back().y + 2 * CallTree::nodeHeight;
    }

    void colourRepeats() {
        std::unordered_map<std::string_view, std::size_t> firstWith;
        std::size_t coloursUsed = 0;
        for (std::size_t index = 0; index < tree_.nodes.size(); ++index) {
            const auto [found, isNew] =
                firstWith.try_emplace(recording_.formOf(recording_.calls[tree_.nodes[index].call]), index);
            CallTree::Node& first = tree_.nodes[found->second];
            if (!isNew && first.fill == plainFill) first.fill = distinctColour(coloursUsed++);
            tree_.nodes[index].fill = first.fill;
        }
    }

    const Recording& recording_;
    CallTree tree_;
    std::vector<std::size_t> firstChild_;  ///< The children of a node end where those of the next begin.
};

}  // namespace

CallTree layOutCallTree(const Recording& recording, const std::map<std::uint32_t, bool>& choices, std::uint32_t root) {
    return TreeBuilder(recording).build(choices, root);
}

std::uint32_t distinctColour(std::size_t number) {
    constexpr double goldenAngle = 2.399963;
    constexpr double third = 2.094395;
    const double hue = 4 + goldenAngle * static_cast<double>(number);
    std::uint32_t colour = 0;
    for (const double phase : {0.0, third, 2 * third}) {
        colour = colour << 8U | static_cast<std::uint32_t>(214 + 38 * std::cos(hue - phase));
    }
    return colour;
}

}  // namespace reprise
