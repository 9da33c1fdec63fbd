// Within a list, equal parts are paired first and similar ones in the gaps between them. What is left over on the two
// sides is then searched for parts that have moved.
#include "core/forms/text_matching.h"

#include <algorithm>

#include "core/base/native_stack.h"
#include "core/memory/fingerprint.h"
#include "core/memory/lists.h"

namespace reprise {
namespace {

/// Two lists are versions of one if they are at least this alike.
constexpr double leastLikeness = 0.5;

Values wantedPartsOf(const TextNode& node, Value wanted) {
    if (node.kind == TextNode::Kind::Prefixed) return {cadr(wanted)};
    Values parts = toValues(wanted);
    if (const Value tail = cdr(lastCell(wanted))) parts.insert(parts.end(), {pairDot(), tail});
    return parts;
}

/// The pairs, in rising order on both sides, whose scores add up to most. A score of 0 makes no pair.
template <class Score>
std::vector<std::pair<std::size_t, std::size_t>> bestPairs(std::size_t rows, std::size_t columns, Score score) {
    std::vector<float> best((rows + 1) * (columns + 1));
    const auto at = [&](std::size_t row, std::size_t column) -> float& { return best[row * (columns + 1) + column]; };
    for (std::size_t row = rows; row-- > 0;) {
        checkInterrupt();
        for (std::size_t column = columns; column-- > 0;) {
            const auto paired = static_cast<float>(score(row, column)) + at(row + 1, column + 1);
            at(row, column) = std::max({at(row + 1, column), at(row, column + 1), paired});
        }
    }
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    for (std::size_t row = 0, column = 0; row < rows && column < columns;) {
        if (at(row, column) == at(row, column + 1)) {
            ++column;
        } else if (at(row, column) == at(row + 1, column)) {
            ++row;
        } else {
            pairs.emplace_back(row++, column++);
        }
    }
    return pairs;
}

}  // namespace

TextMatching::TextMatching(const TextNode& root, Value wanted, const KnownChanges& known) : known_(known) {
    if (root.kind == TextNode::Kind::Sequence || canBecome(root, wanted)) root_ = match(root, wanted);
    findMoves();
}

const TextMatching::Move* TextMatching::moveTo(Value wanted) const {
    const auto found = moves_.find(wanted);
    return found != moves_.end() ? &found->second : nullptr;
}

const TextMatching::Move* TextMatching::moveOf(const TextNode& node) const {
    const auto found = movedNodes_.find(&node);
    return found != movedNodes_.end() ? found->second : nullptr;
}

const TextMatching::Digest& TextMatching::digestOf(Value value) {
    if (const auto found = digests_.find(value); found != digests_.end()) return found->second;
    if (!value.isCons())
        return digests_[value] = {static_cast<std::uint64_t>(fingerprintOf(value)) + (value == pairDot() ? 1 : 0), 1};
    beforeDescending();
    Digest digest;
    const auto mix = [&](const Digest& part) {
        digest.hash = (digest.hash + part.hash + 1) * 0x9E3779B97F4A7C15U;
        digest.hash ^= digest.hash >> 31U;
        digest.atoms += part.atoms;
    };
    for (const Value element : elements(value)) mix(digestOf(element));
    mix({digestOf(cdr(lastCell(value))).hash, 0});
    return digests_[value] = digest;
}

bool TextMatching::contains(Value tree, std::uint64_t hash) {
    for (const Value element : elements(tree)) {
        if (element.isCons() && (digestOf(element).hash == hash || contains(element, hash))) return true;
    }
    return false;
}

/// The share of atoms that the two have in common, and more for the same start. 0 if one only wraps the other.
double TextMatching::likeness(Value old, Value wanted) {
    if (contains(wanted, digestOf(old).hash) || contains(old, digestOf(wanted).hash)) return 0;
    std::unordered_map<std::uint64_t, int> surplus;
    const std::function<void(Value, int)> count = [&](Value tree, int side) {
        if (!tree.isCons()) surplus[digestOf(tree).hash] += side;
        for (const Value element : elements(tree)) count(element, side);
    };
    count(old, 1);
    count(wanted, -1);
    double unshared = 0;
    for (const auto& [hash, left] : surplus) unshared += std::abs(left);
    const double shared = 1 - unshared / static_cast<double>(digestOf(old).atoms + digestOf(wanted).atoms);
    return shared + (digestOf(car(old)).hash == digestOf(car(wanted)).hash ? leastLikeness : 0);
}

bool TextMatching::canBecome(const TextNode& node, Value wanted) {
    if (digestOf(node.value).hash == digestOf(wanted).hash) return true;
    if (node.kind == TextNode::Kind::List) return wanted.isCons();
    return node.kind == TextNode::Kind::Prefixed && car(wanted) == car(node.value) && cdr(wanted).isCons() &&
           !cddr(wanted);
}

const TextMatch* TextMatching::match(const TextNode& node, Value wanted) {
    TextMatch& result = matches_.emplace_back();
    result.node = &node;
    result.isSame = node.value == wanted || digestOf(node.value).hash == digestOf(wanted).hash;
    if (result.isSame) return &result;
    beforeDescending();
    const Values parts = wantedPartsOf(node, wanted);
    Gap gap{};
    for (const auto& [part, index] : pairParts(node, parts)) {
        fillGap(result, parts, {gap.begin, part, gap.wantedBegin, index});
        result.slots.push_back({part, parts[index], match(node.parts[part], parts[index])});
        gap = {part + 1, 0, index + 1, 0};
        if (node.kind == TextNode::Kind::Sequence && !known_.movesBetweenForms) findMoves();
    }
    fillGap(result, parts, {gap.begin, node.parts.size(), gap.wantedBegin, parts.size()});
    return &result;
}

TextMatching::Pairs TextMatching::pairParts(const TextNode& node, const Values& wanted) {
    std::vector<std::uint64_t> olds;
    std::vector<std::uint64_t> news;
    for (const TextNode& part : node.parts)
        olds.push_back(known_.removed.contains(part.value) ? 0 : digestOf(part.value).hash);
    for (const Value part : wanted) {
        const auto origin = known_.origins.find(part);
        news.push_back(
            known_.added.contains(part) ? 1 : digestOf(origin != known_.origins.end() ? origin->second : part).hash);
    }
    // The common start and end need no search.
    Gap rest{0, olds.size(), 0, news.size()};
    const auto isOpen = [&] { return rest.begin < rest.end && rest.wantedBegin < rest.wantedEnd; };
    Pairs equals;
    while (isOpen() && olds[rest.begin] == news[rest.wantedBegin])
        equals.emplace_back(rest.begin++, rest.wantedBegin++);
    while (isOpen() && olds[rest.end - 1] == news[rest.wantedEnd - 1])
        equals.emplace_back(--rest.end, --rest.wantedEnd);
    const auto search = [](Gap gap, std::size_t mostComparisons, Pairs& found, const auto& score) {
        const std::size_t rows = gap.end - gap.begin;
        const std::size_t columns = gap.wantedEnd - gap.wantedBegin;
        const auto inGap = [&](std::size_t row, std::size_t column) {
            return score(gap.begin + row, gap.wantedBegin + column);
        };
        if (rows * columns <= mostComparisons) {
            for (const auto& [row, column] : bestPairs(rows, columns, inGap))
                found.emplace_back(gap.begin + row, gap.wantedBegin + column);
            return;
        }
        for (std::size_t index = 0; index < std::min(rows, columns); ++index) {
            if (inGap(index, index) > 0) found.emplace_back(gap.begin + index, gap.wantedBegin + index);
        }
    };
    // A long list counts for more than an atom, so that it is the atom that is taken to have moved.
    search(rest, 25'000'000, equals, [&](std::size_t part, std::size_t index) {
        return olds[part] != news[index] ? 0 : wanted[index].isCons() ? 1.5 : 1;
    });
    std::erase_if(equals, [&](const auto& pair) { return !canBecome(node.parts[pair.first], wanted[pair.second]); });
    std::ranges::sort(equals);

    // A part that is unchanged somewhere else in the list has moved, and is no version of what took its place.
    std::unordered_multiset<std::uint64_t> oldsLeft(olds.begin(), olds.end());
    std::unordered_multiset<std::uint64_t> newsLeft(news.begin(), news.end());
    for (const auto& [part, index] : equals) {
        oldsLeft.erase(oldsLeft.find(olds[part]));
        newsLeft.erase(newsLeft.find(news[index]));
    }
    Pairs all = equals;
    equals.emplace_back(olds.size(), news.size());
    Gap gap{};
    for (const auto& [end, wantedEnd] : equals) {
        gap = {gap.begin, end, gap.wantedBegin, wantedEnd};
        search(gap, 2'500, all, [&](std::size_t part, std::size_t index) -> double {
            const TextNode& old = node.parts[part];
            if (olds[part] == 0 || news[index] == 1 || !old.value.isCons() || !canBecome(old, wanted[index]) ||
                newsLeft.contains(olds[part]) || oldsLeft.contains(news[index]))
                return 0;
            const double alike = likeness(old.value, wanted[index]);
            const bool standsIn = end - part == wantedEnd - index && length(old.value) == length(wanted[index]) &&
                                  !contains(wanted[index], olds[part]) && !contains(old.value, news[index]);
            return alike >= leastLikeness ? alike : standsIn ? leastLikeness / 2 : 0;
        });
        gap = {end + 1, 0, wantedEnd + 1, 0};
    }
    std::ranges::sort(all);
    return all;
}

/// Parts and elements that have nothing in common still share a place, and so the space around it.
void TextMatching::fillGap(TextMatch& list, const Values& wanted, Gap gap) {
    const TextNode& node = *list.node;
    while (gap.begin < gap.end || gap.wantedBegin < gap.wantedEnd) {
        const bool hasPart = gap.begin < gap.end;
        const bool isRemoved = hasPart && known_.removed.contains(node.parts[gap.begin].value);
        const bool hasElement = gap.wantedBegin < gap.wantedEnd;
        const bool isAdded = hasElement && known_.added.contains(wanted[gap.wantedBegin]);
        TextMatch::Slot& slot = list.slots.emplace_back();
        if (hasElement && !isRemoved && !(isAdded && hasPart)) slot.wanted = wanted[gap.wantedBegin++];
        if (hasPart) slot.part = gap.begin++;
        if (hasPart && !isRemoved) addSpares(node, slot.part, slot.wanted.value_or(NIL));
        if (slot.wanted && !isAdded) newcomers_.push_back(*slot.wanted);
    }
}

void TextMatching::addSpares(const TextNode& parent, std::size_t part, Value successor) {
    const TextNode& node = parent.parts[part];
    if (!node.value.isCons()) return;
    spares_.push_back({&node, &parent, part, successor});
    for (std::size_t inner = 0; inner < node.parts.size(); ++inner) addSpares(node, inner, NIL);
}

void TextMatching::findMoves() {
    // Matching a part that has moved and changed may bring more of both.
    for (std::size_t next = 0; next < newcomers_.size(); ++next) findMove(newcomers_[next], newcomers_[next]);
    newcomers_.clear();
    spares_.clear();
}

void TextMatching::findMove(Value wanted, Value whole) {
    constexpr std::size_t mostSearched = 5'000;
    constexpr std::size_t mostCompared = 200;
    if (!wanted.isCons() || spares_.empty() || spares_.size() > mostSearched || moves_.contains(wanted)) return;
    beforeDescending();
    auto found = std::ranges::find(spares_, digestOf(wanted).hash,
                                   [this](const Spare& spare) { return digestOf(spare.node->value).hash; });
    // Sharing a first word is not enough for a list in another place.
    double best = found != spares_.end() || spares_.size() > mostCompared ? 2 : 2 * leastLikeness;
    for (auto spare = spares_.begin(); best < 2 && spare != spares_.end(); ++spare) {
        const double alike = canBecome(*spare->node, wanted) ? likeness(spare->node->value, wanted) : 0;
        if (alike > best) std::tie(best, found) = std::pair(alike, spare);
    }
    if (found == spares_.end()) {
        for (const Value element : elements(wanted)) findMove(element, whole);
        return;
    }
    const Spare spare = *found;
    const TextSpan taken = spare.node->span;
    std::erase_if(spares_, [&](const Spare& other) {
        return other.node->span.begin < taken.end && taken.begin < other.node->span.end;
    });
    const Move move{match(*spare.node, wanted), spare.parent, spare.part, spare.successor != whole};
    movedNodes_[spare.node] = &moves_.emplace(wanted, move).first->second;
}

}  // namespace reprise
