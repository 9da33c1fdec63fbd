#include "ide/session/drafts/draft_parts.h"

#include <algorithm>
#include <functional>
#include "core/files/definers.h"

namespace reprise {
namespace {

using Kind = Draft::Kind;

bool isBlank(std::string_view text) { return text.find_first_not_of(" \t") == std::string_view::npos; }

/// Without escapes or the name of a package.
std::string operatorOf(const Draft& draft, std::size_t list) {
    std::string head = draft.headOf(list);
    std::erase_if(head, [](char character) { return character == '%' || character == '\\' || character == '|'; });
    return head.starts_with("IL:") ? head.substr(3) : head;
}

FilePart partFor(const Draft& draft, std::size_t index, bool isEntry) {
    FilePart part{index, extentOf(draft, index), "", "", isEntry};
    const std::vector<std::size_t>& elements = draft.node(index).children;
    if (draft.headOf(index).empty()) return part;
    const std::string head(draft.textOf(elements.front()));
    // A call of a function must not pass for its entry.
    part.label = "(" + head;
    std::size_t name = isEntry ? elements.front() : elements.size() > 1 ? elements[1] : Draft::none;
    if (!isEntry && name != Draft::none && operatorOf(draft, index) == "DEFINEQ" && !draft.headOf(name).empty())
        name = draft.node(name).children.front();
    if (name == Draft::none || draft.node(name).kind != Kind::Atom || draft.isConstant(name)) return part;
    if (!isEntry && !mayDefine(operatorOf(draft, index))) return part;
    part.name = draft.nameOf(name);
    part.label = isEntry ? head : head + " " + std::string(draft.textOf(name));
    return part;
}

/// The parts, each with what comes before it, and then the rest of the text.
struct Division {
    explicit Division(const Draft& draft) : parts(partsOf(draft)) {
        for (std::size_t index = 0; index <= parts.size(); ++index) {
            const std::size_t end = index < parts.size() ? parts[index].span.end : draft.text().size();
            stretches.push_back(draft.textOf({starts.back(), end}));
            starts.push_back(end);
        }
    }

    /// The rest of the text is like no part.
    std::string labelAt(std::size_t index) const { return index < parts.size() ? parts[index].label : ")"; }

    std::vector<FilePart> parts;
    Stretches stretches;
    std::vector<std::size_t> starts{0};
};

/// Calls `visit` with the places of partners, or with an empty span for the side that has none.
void pairByLabel(const Division& old, const Division& fresh, Hunk hunk, const std::function<void(Hunk)>& visit) {
    const auto pairUpTo = [&](std::size_t oldEnd, std::size_t newEnd) {
        const bool areAsMany = oldEnd - hunk.before.begin == newEnd - hunk.after.begin;
        while (hunk.before.begin < oldEnd || hunk.after.begin < newEnd) {
            const std::size_t oldCount = hunk.before.begin < oldEnd ? 1 : 0;
            const std::size_t newCount = areAsMany || oldCount == 0 ? 1 : 0;
            const Hunk one{{hunk.before.begin, hunk.before.begin + oldCount},
                           {hunk.after.begin, hunk.after.begin + newCount}};
            visit(one);
            hunk.before.begin = one.before.end;
            hunk.after.begin = one.after.end;
        }
    };
    for (std::size_t at = hunk.before.begin; at < hunk.before.end; ++at) {
        std::size_t partner = hunk.after.begin;
        while (partner < hunk.after.end && fresh.labelAt(partner) != old.labelAt(at)) ++partner;
        if (partner == hunk.after.end) continue;
        pairUpTo(at, partner);
        pairUpTo(at + 1, partner + 1);
    }
    pairUpTo(hunk.before.end, hunk.after.end);
}

}  // namespace

TextSpan extentOf(const Draft& draft, std::size_t index) {
    TextSpan span = draft.node(index).span;
    if (const auto comment = draft.commentAt(draft.lineEnd(span.end));
        comment && comment->begin >= span.end && isBlank(draft.textOf({span.end, comment->begin})))
        span.end = comment->end;
    for (std::size_t start = span.begin; isBlank(draft.textOf({draft.lineStart(start), start}));) {
        span.begin = draft.lineStart(start);
        const auto above = span.begin > 0 ? draft.commentAt(span.begin - 1) : std::nullopt;
        if (!above) break;
        start = above->begin;
    }
    return span;
}

std::vector<FilePart> partsOf(const Draft& draft) {
    std::vector<FilePart> parts;
    std::vector<std::pair<std::size_t, bool>> waiting;
    const auto addLists = [&](const std::vector<std::size_t>& elements, bool areEntries) {
        for (auto element = elements.rbegin(); element != elements.rend(); ++element) {
            if (draft.node(*element).kind == Kind::List) waiting.emplace_back(*element, areEntries);
        }
    };
    for (addLists(draft.outline().topLevel, inCapitals(draft.notation().before).ends_with("DEFINEQ\n"));
         !waiting.empty();) {
        const auto [index, isEntry] = waiting.back();
        waiting.pop_back();
        const std::string head = isEntry ? "" : operatorOf(draft, index);
        const bool hasSeveral = draft.node(index).children.size() > (draft.notation().hasLineComments ? 2 : 1);
        if (hasSeveral && (head == "DEFINEQ" || head == "DECLARE:" || head == "PROGN")) {
            addLists(draft.node(index).children, head == "DEFINEQ");
        } else {
            parts.push_back(partFor(draft, index, isEntry));
        }
    }
    return parts;
}

const FilePart* partLabelled(const std::vector<FilePart>& parts, const std::string& label) {
    const auto found =
        std::find_if(parts.rbegin(), parts.rend(), [&](const FilePart& part) { return part.label == label; });
    return found != parts.rend() ? &*found : nullptr;
}

const FilePart* partAt(const Draft& draft, const std::vector<FilePart>& parts, std::size_t position) {
    const auto next =
        std::ranges::partition_point(parts, [&](const FilePart& part) { return part.span.end < position; });
    if (next != parts.end() && next->span.begin <= position) return &*next;
    if (next != parts.begin() && draft.lineEnd((next - 1)->span.end) >= position) return &*(next - 1);
    return next != parts.end() && draft.lineEnd(position) >= next->span.begin ? &*next : nullptr;
}

DraftText textOfPart(const Draft& draft, const FilePart& part) {
    DraftText alone{std::string(draft.textOf(part.span)), draft.notation()};
    const std::size_t start = alone.notation.before.size();
    for (std::size_t holder = draft.node(part.node).parent; holder != Draft::none; holder = draft.node(holder).parent) {
        alone.notation.before.insert(start, "(" + std::string(draft.textOf(holder + 1)) + "\n");
        alone.notation.after.insert(0, "\n)");
    }
    return alone;
}

std::vector<PartChange> changesOfParts(const Draft& installed, const Draft& draft) {
    const Division old(installed);
    const Division fresh(draft);
    std::vector<PartChange> changes;
    std::size_t run = 0;
    const auto add = [&](Hunk pair) {
        const auto [before, after] = pair;
        PartChange change{
            {{old.starts[before.begin], old.starts[before.end]}, {fresh.starts[after.begin], fresh.starts[after.end]}},
            {fresh.starts[after.begin], fresh.starts[after.begin]},
            after.begin < after.end ? fresh.labelAt(after.begin) : old.labelAt(before.begin),
            run};
        if (installed.textOf(change.hunk.before) == draft.textOf(change.hunk.after)) return;
        if (after.begin < after.end && after.begin < fresh.parts.size()) {
            change.span = fresh.parts[after.begin].span;
            change.isOnlyAround = before.begin < before.end && before.begin < old.parts.size() &&
                                  installed.textOf(old.parts[before.begin].span) == draft.textOf(change.span);
        } else if (after.begin < after.end) {
            change.isOnlyAround = true;
        }
        changes.push_back(std::move(change));
    };
    for (const Hunk& hunk : hunksBetween(old.stretches, fresh.stretches)) {
        pairByLabel(old, fresh, hunk, add);
        ++run;
    }
    return changes;
}

std::string withChangesIn(const Draft& installed, const Draft& draft, TextSpan span) {
    const std::vector<PartChange> changes = changesOfParts(installed, draft);
    std::vector<PartChange> touched;
    std::ranges::copy_if(changes, std::back_inserter(touched), [&](const PartChange& change) {
        return change.hunk.after.end >= span.begin && change.hunk.after.begin <= span.end &&
               (change.hunk.after.begin < span.end || span.begin == span.end || change.span.begin == change.span.end);
    });
    for (const bool takesWholeRuns : {false, true}) {
        std::string text = installed.text();
        for (auto change = changes.rbegin(); change != changes.rend(); ++change) {
            const bool isWanted = std::ranges::any_of(touched, [&](const PartChange& own) {
                const bool hasMoved = own.label == change->label && own.hunk.before.begin == own.hunk.before.end &&
                                      change->hunk.after.begin == change->hunk.after.end;
                return (own.hunk.after == change->hunk.after && own.hunk.before == change->hunk.before) || hasMoved ||
                       (own.run == change->run && (takesWholeRuns || change->isOnlyAround));
            });
            const auto [before, after] = change->hunk;
            if (isWanted) text.replace(before.begin, before.end - before.begin, draft.textOf(after));
        }
        if (Draft(text, draft.notation()).isWellFormed()) return text;
    }
    return draft.text();
}

}  // namespace reprise
