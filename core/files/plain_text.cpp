#include <algorithm>
#include <unordered_map>

#include "core/base/errors.h"
#include "core/files/file_contents.h"
#include "core/files/file_text.h"
#include "core/files/top_level_forms.h"
#include "core/forms/differences.h"
#include "core/forms/pretty_printer.h"
#include "core/memory/fingerprint.h"
#include "core/memory/trees.h"

namespace reprise {
namespace {

/// The form for a leaf, in the style of the form that the file had for it.
Value inStyleOf(Value old, Value wanted) {
    const bool isFunction = car(wanted) == "DEFINEQ"_s;
    const Value definition = isFunction ? cadr(cadr(wanted)) : car(cdddr(wanted));
    if (car(old) == "DEFINEQ"_s) {
        const bool isShort = cddr(cadr(old)) && car(definition) == "LAMBDA"_s && cddr(definition);
        return isShort ? list(car(old), cons(car(cadr(wanted)), cdr(definition))) : wanted;
    }
    if (isFunction) return car(definition) == "LAMBDA"_s ? listStar(car(old), cadr(old), cdr(definition)) : wanted;
    // DEFMACRO keeps (arguments (DESTRUCTURING-BIND pattern arguments form...)).
    const Value binding = cadr(definition);
    const bool isDefmacro = nameOf(car(old)).ends_with(U"DEFMACRO") && car(binding) == "DESTRUCTURING-BIND"_s &&
                            caddr(binding) == car(definition) && !cddr(definition);
    return isDefmacro ? listStar(car(old), cadr(old), cadr(binding), cdddr(binding)) : wanted;
}

/// In lower case, all but strings and escaped characters.
Text lowered(Text text) {
    const Outline outline(text);
    for (const Outline::Node& node : outline.nodes) {
        for (std::size_t at = node.span.begin; node.kind == Outline::Kind::Atom && at < node.span.end; ++at) {
            text[at] == U'%' ? void(++at) : void(text[at] = lowerCase(text[at]));
        }
    }
    return text;
}

/// Rewrites the parts of one top-level form that differ, and no more.
class FormPatch {
public:
    FormPatch(TextView text, const ReadTable& table) : text_(text), table_(table), outline_(text, table.dialect()) {}

    /// Letter case decides how a form is read, so each way of writing it is tried by reading it back.
    Text becoming(Value old, Value wanted) const {
        const bool isLower = outline_.nodes.size() > 1 && isLowerCase(text_[outline_.nodes[1].span.begin]);
        const Text whole = commentsIn({0, text_.size()}, 0) + prettyText(wanted, {.dialect = table_.dialect()});
        for (const Text& attempt :
             {patched(old, wanted, isLower), patched(old, wanted, false), isLower ? lowered(whole) : whole}) {
            StringStream& input = *openText(attempt);
            if (Outline(attempt, table_.dialect()).isComplete() && equal(readPlainForm(input, table_), wanted))
                return attempt;
        }
        return whole;
    }

    /// The ; comments that a rewriting of the span would lose, each on a line of its own.
    Text commentsIn(TextSpan span, std::size_t column) const {
        Text comments;
        for (const TextSpan comment : outline_.lineComments) {
            if (comment.begin >= span.begin && comment.end <= span.end) {
                comments += Text(text_.substr(comment.begin, comment.end - comment.begin)) + U"\n" + Text(column, U' ');
            }
        }
        return comments;
    }

private:
    Text patched(Value old, Value wanted, bool isLower) const {
        Text text(text_);
        const std::vector<Difference> differences = differencesBetween(old, wanted);
        for (auto difference = differences.rbegin(); difference != differences.rend(); ++difference) {
            const ElementRun& run = difference->before;
            std::vector<std::size_t> path = run.path;
            path.insert(path.begin(), 0);
            const std::vector<std::size_t>& children = outline_.nodes[outline_.nodeAt(path)].children;
            if (children.empty() || run.first + run.count > children.size()) return text;
            const auto spanOf = [&](std::size_t child) { return outline_.nodes[children[child]].span; };
            const std::size_t anchor = spanOf(std::min(run.first, children.size() - 1)).begin;
            const std::size_t column = anchor - (text_.rfind(U'\n', anchor) + 1);
            const bool startsLine = text_.substr(anchor - column, column).find_first_not_of(U" \t") == TextView::npos;
            const Text separator = startsLine ? U"\n" + Text(text_.substr(anchor - column, column)) : U" ";
            Text fresh;
            for (const Value element : elements(elementsOf(wanted, difference->after))) {
                const Text one = prettyText(element, {.column = column, .dialect = table_.dialect()});
                fresh += (fresh.empty() ? U"" : separator) + (isLower ? lowered(one) : one);
            }
            if (run.count == 0) {
                run.first < children.size() ? text.insert(anchor, fresh + separator)
                                            : text.insert(spanOf(run.first - 1).end, separator + fresh);
                continue;
            }
            const TextSpan span{fresh.empty() && run.first > 0 ? spanOf(run.first - 1).end : anchor,
                                spanOf(run.first + run.count - 1).end};
            const Text comments = commentsIn(span, column);
            text.replace(span.begin, span.end - span.begin,
                         (comments.empty() || span.begin == anchor ? U"" : U" ") + comments + fresh);
        }
        return text;
    }

    TextView text_;
    const ReadTable& table_;
    Outline outline_;
};

class PlainFile {
public:
    explicit PlainFile(Value file)
        : file_(file), leaves_(leavesOf(file)), wasLeaf_(formerKeysOf(file)), isPlaced_(leaves_.size()) {
        for (std::size_t index = 0; index < leaves_.size(); ++index)
            leafWith_.try_emplace(fingerprintOf(leaves_[index].key), index);
    }

    Text textFrom(SourceFile* old) {
        RootedVector<SourceFile::Form> forms;
        while (const auto form = old != nullptr ? old->next() : std::nullopt) forms.push_back(*form);
        Text text(old != nullptr ? old->stream().text() : U"");
        // What follows the last form, such as STOP, stays last; but a comment on its line belongs to it.
        const std::size_t end =
            std::min(text.find(U'\n', forms.empty() ? text.size() : forms.back().span.end), text.size());
        const std::size_t afterEnd = text.size() - end;
        // Of two definitions of one name it is the later that counts, so the forms are taken from the end.
        for (auto form = forms.rbegin(); form != forms.rend(); ++form) {
            const Value wanted = updated(form->value);
            if (wanted == form->value) continue;
            const Text before = text.substr(form->span.begin, form->span.end - form->span.begin);
            const FormPatch patch(before, old->table());
            text.replace(form->span.begin, before.size(),
                         wanted ? patch.becoming(form->value, wanted) : patch.commentsIn({0, before.size()}, 0));
        }
        Text added;
        for (std::size_t index = 0; index < leaves_.size(); ++index) {
            if (isPlaced_[index] || !leaves_[index].form) continue;
            const Value form = requireWritable(leaves_[index].form, leaves_[index].name);
            added += U"\n\n" + prettyText(form, {.dialect = old != nullptr ? old->table().dialect() : Dialect::TypeIn});
        }
        if (text.empty()) return added.empty() ? added : added.substr(2) + U"\n";
        return text.insert(text.size() - afterEnd, added.empty() || afterEnd > 0 ? added : added + U"\n");
    }

private:
    /// The form itself if it need not change, and NIL if nothing is left of it.
    Value updated(Value form) {
        if (car(form) != "DEFINEQ"_s) {
            const Value now = updatedSingle(form);
            return now == form ? currentTopLevelForm(file_, form) : now;
        }
        Value entries;
        bool isSame = true;
        for (const Value single : elements(reverse(cdr(form) ? singleForms(form) : NIL))) {
            const Value now = updatedSingle(single);
            isSame = isSame && now == single;
            if (now) entries = cons(cadr(now), entries);
        }
        return isSame ? form : entries ? cons(car(form), entries) : NIL;
    }

    Value updatedSingle(Value form) {
        const Value key = keyOfForm(form);
        const auto found = leafWith_.find(fingerprintOf(key));
        if (found == leafWith_.end()) return key != form && wasLeaf_(key) ? renamed(form) : form;
        const Leaf& leaf = leaves_[found->second];
        const bool isEarlier = isPlaced_[found->second];
        isPlaced_[found->second] = true;
        return isEarlier || !leaf.isChanged || !leaf.form ? form
                                                          : inStyleOf(form, requireWritable(leaf.form, leaf.name));
    }

    /// For a definition that the file no longer has: the same under its new name, or NIL.
    Value renamed(Value form) {
        const bool isEntry = car(form) == "DEFINEQ"_s;
        for (const Value name : elements(otherNamesIn(file_, isEntry ? car(cadr(form)) : cadr(form)))) {
            const Value other =
                isEntry ? list(car(form), cons(name, cdr(cadr(form)))) : listStar(car(form), name, cddr(form));
            const Value key = keyOfForm(other);
            if (leafWith_.contains(fingerprintOf(key)) && !wasLeaf_(key)) return updatedSingle(other);
        }
        return NIL;
    }

    Value file_;
    RootedVector<Leaf> leaves_;
    std::function<bool(Value)> wasLeaf_;
    std::unordered_map<std::int64_t, std::size_t> leafWith_;
    std::vector<bool> isPlaced_;
};

}  // namespace

Text patchedPlainText(Value file, SourceFile* old) { return PlainFile(file).textFrom(old); }

}  // namespace reprise
