#include "core/forms/shape.h"

#include <algorithm>
#include <span>

#include "core/base/text.h"

namespace reprise {
namespace {

using ElementKind = Elements::Kind;
using Indices = std::vector<std::size_t>;

bool isArrow(const Elements& list, std::size_t index) {
    return index < list.size() && list.kindAt(index) == ElementKind::Name && list.nameAt(index) == "_";
}

std::string raised(const std::string& name) { return toUtf8(upperCase(fromUtf8(name))); }

/// Whether (* ...) is passed over where this is expected. Elsewhere it is a form, or data such as a clause for *.
bool skipsComments(const Pattern& pattern) {
    if (pattern.part == Part::List) return pattern.elements.empty() || pattern.elements.front().part != Part::Quoted;
    return !isEvaluated(pattern.part) && pattern.part != Part::Quoted;
}

const Pattern* resolved(const Pattern& pattern, const Elements& list, std::size_t index) {
    const ElementKind kind = list.kindAt(index);
    if (kind == ElementKind::Comment && skipsComments(pattern)) return &plain(Part::Comment);
    const bool isList = kind == ElementKind::List || kind == ElementKind::Comment;
    switch (pattern.part) {
        case Part::Statement: return &plain(isList ? Part::Effect : Part::Label);
        case Part::Command: return &plain(isList ? Part::Value : Part::Unknown);
        case Part::TestResult: return index + 1 < list.size() ? &plain(Part::Test) : &pattern;
        case Part::Parameters: return isList ? &pattern : &plain(Part::Bind);
        case Part::List:
            if (isList) return &pattern;
            // X may stand for (X).
            return &plain(!pattern.elements.empty() && pattern.elements.front().part == Part::Bind ? Part::Bind
                                                                                                   : Part::Quoted);
        default: return &pattern;
    }
}

/// Targets, each perhaps with an arrow and a value. An arrow may be part of the name before or after it.
void matchAssignments(Part target, Part value, const Elements& list, std::span<const std::size_t> indices,
                      Match& match) {
    bool wantsValue = false;
    for (const std::size_t index : indices) {
        const bool isName = list.kindAt(index) == ElementKind::Name;
        const std::string name = isName ? list.nameAt(index) : "";
        Part part = value;
        if (name == "_") {
            part = Part::Word;
        } else if (!wantsValue && isName) {
            const bool isTarget =
                target == Part::Bind || isArrow(list, index + 1) || name.find('_') != std::string::npos;
            part = isTarget ? target : value;
        } else if (!wantsValue && target == Part::Bind && list.kindAt(index) == ElementKind::List) {
            part = Part::Variables;
        }
        match[index] = &plain(part);
        wantsValue = part != value && name.ends_with('_');
    }
}

void matchRun(const Pattern& whole, const Elements& list, std::span<const std::size_t> indices, Match& match) {
    for (auto pattern = whole.elements.begin(); pattern != whole.elements.end() && !indices.empty(); ++pattern) {
        const auto following = static_cast<std::size_t>(whole.elements.end() - pattern - 1);
        std::size_t count = pattern->repeats ? indices.size() - std::min(indices.size(), following) : 1;
        while (!pattern->repeats && count < indices.size() && skipsComments(*pattern) &&
               list.kindAt(indices[count - 1]) == ElementKind::Comment)
            ++count;
        const auto taken = indices.first(count);
        if (pattern->part == Part::Variables) {
            matchAssignments(Part::Bind, Part::Outside, list, taken, match);
        } else if (pattern->part == Part::Assignments) {
            matchAssignments(Part::Replace, Part::Value, list, taken, match);
        } else {
            for (const std::size_t index : taken) match[index] = resolved(*pattern, list, index);
        }
        indices = indices.subspan(count);
    }
}

/// Those from `first` on; comments are marked as such and left out, if `match` is given.
Indices indicesOf(const Elements& list, std::size_t first, Match* match = nullptr) {
    Indices indices;
    indices.reserve(list.size());
    for (std::size_t index = first; index < list.size(); ++index) {
        if (match != nullptr && list.kindAt(index) == ElementKind::Comment) {
            (*match)[index] = &plain(Part::Comment);
        } else {
            indices.push_back(index);
        }
    }
    return indices;
}

/// Cuts a CLISP form into phrases. Real programs call their variables COUNT or FIRST, so not every word is one.
class PhraseMatcher {
public:
    PhraseMatcher(const Shape& shape, const Elements& form, Match& match) : shape_(shape), form_(form), match_(match) {}

    void matchAll() {
        word_ = form_.nameAt(0);
        const Phrase* first = phraseAt(0);
        operands_ = first != nullptr ? &first->operands : &shape_.arguments;
        for (const std::size_t index : indicesOf(form_, 1, &match_)) {
            const Phrase* phrase = phraseAt(index);
            if (phrase == nullptr || isUsedAsName(index, *phrase)) {
                run_.push_back(index);
                continue;
            }
            finishRun();
            match_[index] = &phrase->word;
            operands_ = &phrase->operands;
            word_ = form_.nameAt(index);
        }
        finishRun();
    }

private:
    const Phrase* phraseAt(std::size_t index) const {
        static const Phrase usersOwn{{Part::Word, false, true}, {Part::List, false, false, {{Part::Value, true}}}};
        if (index >= form_.size() || form_.kindAt(index) != ElementKind::Name) return nullptr;
        const auto found = shape_.phrases.find(raised(form_.nameAt(index)));
        if (found != shape_.phrases.end()) return &found->second;
        return shape_.arguments.elements.empty() && form_.starts(index, shape_) ? &usersOwn : nullptr;
    }

    bool isUsedAsName(std::size_t index, const Phrase& phrase) const {
        const std::string name = form_.nameAt(index);
        const bool isLast = index + 1 == form_.size();
        if (isArrow(form_, index - 1) || isArrow(form_, index + 1) || std::ranges::count(bound_, name) > 0) return true;
        if (phrase.isModifier) return isLast || phraseAt(index + 1) != nullptr;
        const Part expected = operands_->elements.empty() ? Part::Value : operands_->elements.front().part;
        if (run_.empty() && !isEvaluated(expected)) return true;
        const bool standsOut = name == raised(name) && word_ != raised(word_);
        const bool isOperand = run_.empty() ? expected != Part::Container && expected != Part::Smashed
                                            : expected == Part::Variables && phraseAt(index + 1) != nullptr;
        return standsOut && shape_.arguments.elements.empty() && (isOperand || isLast);
    }

    void finishRun() {
        matchRun(*operands_, form_, run_, match_);
        for (const std::size_t index : run_) {
            const bool isName = form_.kindAt(index) == ElementKind::Name;
            if (isName && match_[index]->part == Part::Bind) bound_.push_back(form_.nameAt(index));
            if (!isName || !isEvaluated(match_[index]->part)) continue;
            // X _ form is an assignment among any forms.
            if (isArrow(form_, index)) match_[index] = &plain(Part::Word);
            if (isArrow(form_, index + 1)) match_[index] = &plain(Part::Set);
        }
        run_.clear();
    }

    const Shape& shape_;
    const Elements& form_;
    Match& match_;
    std::string word_;
    const Pattern* operands_ = nullptr;
    Indices run_;
    std::vector<std::string> bound_;
};

/// Before any &word a list is a pattern to take apart; after one, it is (name default given?).
void matchParameters(const Elements& list, Match& match) {
    static const Pattern withDefault{Part::List, false, false, {{Part::Parameters}, {Part::Value}, {Part::Bind}}};
    bool takesDefaults = false;
    for (const std::size_t index : indicesOf(list, 0, &match)) {
        const std::string name = list.kindAt(index) == ElementKind::Name ? raised(list.nameAt(index)) : "";
        if (name.size() > 1 && name.front() == '&') {
            match[index] = &plain(Part::Word);
            takesDefaults = name == "&OPTIONAL" || name == "&KEY" || name == "&AUX";
        } else {
            const bool hasDefault = takesDefaults && list.kindAt(index) == ElementKind::List;
            match[index] = hasDefault ? &withDefault : resolved(plain(Part::Parameters), list, index);
        }
    }
}

}  // namespace

bool isEvaluated(Part part) {
    using enum Part;
    switch (part) {
        case Value:
        case Effect:
        case Test:
        case Result:
        case TestResult:
        case Outside:
        case Smashed:
        case Container:
        case Place:
        case Property:
        case VariableName:
        case FunctionName:
        case Code:
        case Called:
        case Kept: return true;
        default: return false;
    }
}

bool Pattern::binds() const {
    return part == Part::Bind || part == Part::Parameters || part == Part::Variables ||
           std::ranges::any_of(elements, &Pattern::binds);
}

const Pattern& plain(Part part) {
    static const auto all = [] {
        std::vector<Pattern> patterns(UINT8_MAX);
        for (std::size_t index = 0; index < patterns.size(); ++index) patterns[index].part = static_cast<Part>(index);
        return patterns;
    }();
    return all[static_cast<std::size_t>(part)];
}

Match matchForm(const Shape& shape, const Elements& form) {
    Match match(form.size(), &plain(Part::Unknown));
    match.front() = &plain(Part::Operator);
    if (shape.phrases.empty()) {
        matchRun(shape.arguments, form, indicesOf(form, 1), match);
    } else {
        PhraseMatcher(shape, form, match).matchAll();
    }
    return match;
}

bool hasParts(const Pattern& pattern) {
    using enum Part;
    const Part part = pattern.part;
    return part == List || part == Parameters || part == Variables || part == Fetch || part == Replace;
}

Match matchList(const Pattern& pattern, const Elements& list) {
    Match match(list.size(), &plain(Part::Unknown));
    if (pattern.part == Part::List) {
        matchRun(pattern, list, indicesOf(list, 0), match);
    } else if (pattern.part == Part::Parameters) {
        matchParameters(list, match);
    } else if (pattern.part == Part::Variables) {
        const Indices indices = indicesOf(list, 0, &match);
        matchAssignments(Part::Bind, Part::Outside, list, indices, match);
        // (X form) needs no arrow.
        if (indices.size() == 2 && list.kindAt(indices[0]) == ElementKind::Name &&
            list.kindAt(indices[1]) != ElementKind::Name)
            match[indices[1]] = &plain(Part::Outside);
    } else if (!match.empty()) {
        // A path: (record field...), of which only the last field is stored into.
        std::ranges::fill(match, &plain(Part::Fetch));
        match.front() = &plain(Part::Record);
        match.back() = &plain(pattern.part);
    }
    return match;
}

}  // namespace reprise
