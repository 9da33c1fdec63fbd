#pragma once

#include <deque>
#include <unordered_map>
#include <unordered_set>

#include "core/memory/roots.h"
#include "core/syntax/text_tree.h"

// Finds what each part of a changed expression was in the text that it was read from, also where it has been moved.
namespace reprise {

/// What a caller knows better than any comparison, about lists that are elements of other lists.
struct KnownChanges {
    std::unordered_map<Value, Value, ValueHash> origins;  ///< For a wanted list, the one that was read.
    std::unordered_map<Value, Text, ValueHash> added;     ///< Wanted lists that are new, and their text from column 0.
    std::unordered_set<Value, ValueHash> removed;         ///< Lists that were read, and go with all their comments.

    /// Each form of a file has its own letter case, so text that moves from one to another may read differently.
    bool movesBetweenForms = false;
};

/// A node, and the value that it is to read as.
struct TextMatch {
    static constexpr std::size_t none = SIZE_MAX;

    /// A place in the list. It has an old part, a wanted element, or both.
    struct Slot {
        std::size_t part = none;
        std::optional<Value> wanted;
        const TextMatch* match = nullptr;  ///< If the element is the part, changed or not.
    };

    const TextNode* node = nullptr;
    bool isSame = false;
    std::vector<Slot> slots;
};

class TextMatching {
public:
    /// An old part that turns up in another place.
    struct Move {
        const TextMatch* match;
        const TextNode* parent;
        std::size_t part;
        bool takesComments;  ///< Not if it has only been wrapped where it stood.
    };

    TextMatching(const TextNode& root, Value wanted, const KnownChanges& known);

    /// Null if the whole has to be written afresh.
    const TextMatch* root() const { return root_; }

    const Move* moveTo(Value wanted) const;
    const Move* moveOf(const TextNode& node) const;

private:
    struct Digest {
        std::uint64_t hash = 0;
        std::size_t atoms = 0;
    };

    /// An old part that its place no longer has.
    struct Spare {
        const TextNode* node;
        const TextNode* parent;
        std::size_t part;
        Value successor;
    };

    struct Gap {
        std::size_t begin, end, wantedBegin, wantedEnd;
    };
    using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;

    const Digest& digestOf(Value value);
    bool contains(Value tree, std::uint64_t hash);
    double likeness(Value old, Value wanted);
    bool canBecome(const TextNode& node, Value wanted);

    const TextMatch* match(const TextNode& node, Value wanted);
    Pairs pairParts(const TextNode& node, const Values& wanted);
    void fillGap(TextMatch& list, const Values& wanted, Gap gap);
    void addSpares(const TextNode& parent, std::size_t part, Value successor);
    void findMoves();
    void findMove(Value wanted, Value whole);

    const KnownChanges& known_;
    const TextMatch* root_ = nullptr;
    std::deque<TextMatch> matches_;
    std::unordered_map<Value, Digest, ValueHash> digests_;
    std::vector<Spare> spares_;
    std::vector<Value> newcomers_;
    std::unordered_map<Value, Move, ValueHash> moves_;
    std::unordered_map<const TextNode*, const Move*> movedNodes_;
};

}  // namespace reprise
