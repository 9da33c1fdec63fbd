#include "core/forms/merging.h"

#include "core/base/native_stack.h"
#include "core/memory/equality.h"
#include "core/memory/lists.h"

namespace reprise {
namespace {

constexpr std::size_t noPartner = SIZE_MAX;

/// What each element of a base has become in another list.
class Alignment {
public:
    Alignment(const Values& base, Value other, ListMeaning meaning, const IsNewList& isNew = nullptr)
        : others(toValues(other)), partners(base.size(), noPartner), base_(base) {
        // The strictest likeness goes first, and each looser one only fills the gaps that are left.
        pairInGaps([](Value left, Value right) { return equal(left, right); });
        pairInGaps(
            [](Value left, Value right) { return left.isCons() && right.isCons() && equal(car(left), car(right)); });
        if (meaning == ListMeaning::Text) forGaps([this](Gap gap) { pairByPosition(gap); });
        // A list that was typed later only looks like the one that it follows.
        for (std::size_t index = 0; isNew && index < base.size(); ++index) {
            const Value partner = partners[index] == noPartner ? NIL : others[partners[index]];
            if (partner.isCons() && base[index].isCons() && isNew(partner) && !equal(partner, base[index]))
                partners[index] = noPartner;
        }
    }

    /// The new elements that stand just before the partner of that element, or at the end.
    Args takeInsertedBefore(std::size_t index) {
        const std::size_t end = index == partners.size() ? others.size() : partners[index];
        if (end == noPartner) return {};
        const std::size_t begin = std::exchange(next_, end + 1);
        return Args(others).subspan(begin, end - begin);
    }

    Values others;
    std::vector<std::size_t> partners;

private:
    struct Gap {
        std::size_t begin, end, otherBegin, otherEnd;
    };

    template <class Visit>
    void forGaps(Visit visit) {
        Gap gap{};
        for (std::size_t index = 0; index <= partners.size(); ++index) {
            if (index < partners.size() && partners[index] == noPartner) continue;
            gap.end = index;
            gap.otherEnd = index < partners.size() ? partners[index] : others.size();
            visit(gap);
            gap = {index + 1, 0, gap.otherEnd + 1, 0};
        }
    }

    template <class Alike>
    void pairInGaps(Alike isAlike) {
        forGaps([&](Gap gap) { pairLongestRun(gap, isAlike); });
    }

    void pairByPosition(Gap gap) {
        if (gap.end - gap.begin != gap.otherEnd - gap.otherBegin) return;
        while (gap.begin < gap.end) partners[gap.begin++] = gap.otherBegin++;
    }

    /// The longest common subsequence, after the common start and end.
    template <class Alike>
    void pairLongestRun(Gap gap, Alike isAlike) {
        const auto isOpen = [&] { return gap.begin < gap.end && gap.otherBegin < gap.otherEnd; };
        while (isOpen() && isAlike(base_[gap.begin], others[gap.otherBegin])) partners[gap.begin++] = gap.otherBegin++;
        while (isOpen() && isAlike(base_[gap.end - 1], others[gap.otherEnd - 1])) partners[--gap.end] = --gap.otherEnd;
        const std::size_t rows = gap.end - gap.begin;
        const std::size_t columns = gap.otherEnd - gap.otherBegin;
        constexpr std::size_t mostComparisons = 4'000'000;
        if (!isOpen() || rows * columns > mostComparisons) return;
        std::vector<std::vector<int>> longest(rows + 1, std::vector<int>(columns + 1));
        const auto matches = [&](std::size_t row, std::size_t column) {
            return isAlike(base_[gap.begin + row], others[gap.otherBegin + column]);
        };
        for (std::size_t row = rows; row-- > 0;) {
            for (std::size_t column = columns; column-- > 0;) {
                longest[row][column] = matches(row, column)
                                           ? longest[row + 1][column + 1] + 1
                                           : std::max(longest[row + 1][column], longest[row][column + 1]);
            }
        }
        for (std::size_t row = 0, column = 0; row < rows && column < columns;) {
            if (matches(row, column)) {
                partners[gap.begin + row++] = gap.otherBegin + column++;
            } else {
                longest[row + 1][column] >= longest[row][column + 1] ? ++row : ++column;
            }
        }
    }

    const Values& base_;
    std::size_t next_ = 0;
};

class Merger {
public:
    Merger(ListMeaning meaning, const IsNewList& isNew) : meaning_(meaning), isNew_(isNew) {}

    Value merge(Value base, Value wanted, Value current) {
        if (equal(base, wanted) || equal(wanted, current)) return current;
        if (equal(base, current)) return wanted;
        const auto isList = [](Value value) { return !value || value.isCons(); };
        if (isList(base) && isList(wanted) && isList(current)) return mergeLists(base, wanted, current);
        losesLaterChange = true;
        return wanted;
    }

    bool losesLaterChange = false;

private:
    Value mergeLists(Value base, Value wanted, Value current) {
        beforeDescending();
        const Values bases = toValues(base);
        Alignment undone(bases, wanted, meaning_);
        Alignment later(bases, current, meaning_, isNew_);
        ListBuilder result;
        for (std::size_t index = 0; index <= bases.size(); ++index) {
            for (const Value element : undone.takeInsertedBefore(index)) {
                if (meaning_ == ListMeaning::Text || !member(element, current) || member(element, base))
                    result.add(element);
            }
            for (const Value element : later.takeInsertedBefore(index)) result.add(element);
            if (index == bases.size() || later.partners[index] == noPartner) continue;
            const Value now = later.others[later.partners[index]];
            if (undone.partners[index] != noPartner) {
                result.add(merge(bases[index], undone.others[undone.partners[index]], now));
            } else if (!equal(now, bases[index])) {
                removeChanged(bases[index], now, result);
            }
        }
        return result.endWith(merge(cdr(lastCell(base)), cdr(lastCell(wanted)), cdr(lastCell(current))));
    }

    /// The element is to go, but has been changed since. What has been added to a group stays.
    void removeChanged(Value base, Value now, ListBuilder& result) {
        if (meaning_ == ListMeaning::Text) {
            losesLaterChange = true;
        } else if (const Value rest = merge(base, list(car(base)), now); cdr(rest)) {
            result.add(rest);
        }
    }

    ListMeaning meaning_;
    const IsNewList& isNew_;
};

}  // namespace

Merged merged(Value base, Value wanted, Value current, ListMeaning meaning, const IsNewList& isNew) {
    Merger merger(meaning, isNew);
    const Value value = merger.merge(base, wanted, current);
    return {value, merger.losesLaterChange};
}

}  // namespace reprise
