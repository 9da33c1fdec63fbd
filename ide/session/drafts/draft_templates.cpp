#include "ide/session/drafts/draft_templates.h"

namespace reprise {
namespace {

std::optional<std::string> templateOf(const Draft& draft, const FilePart& part, const std::string& name,
                                      bool standsAlone) {
    const bool isEntry = part.isEntry;
    const std::string head = isEntry ? "DEFINEQ" : draft.headOf(part.node);
    if (part.name.empty() || (head != "DEFUN" && head != "DE" && !head.ends_with("DEFINEQ"))) return std::nullopt;
    const bool isSmall = draft.isInLowerCase(draft.node(part.node).span.begin + 1) && name == inCapitals(name);
    const std::string own = name.empty() ? "NAME" : name;
    const std::string indentation(isEntry && !standsAlone ? draft.columnOf(draft.node(part.node).span.begin) : 0, ' ');
    const std::string entry = "(" + own + "\n" + indentation + "  (LAMBDA (ARGS)\n" + indentation + "    BODY))";
    const std::string text = !head.ends_with("DEFINEQ") ? "(" + head + " " + own + " (ARGS)\n  BODY)"
                             : isEntry && !standsAlone  ? indentation + entry
                                                        : "(DEFINEQ " + entry + ")";
    return isSmall ? inSmallLetters(text) : text;
}

}  // namespace

std::optional<std::string> templateBeside(const Draft& draft, const FilePart& part) {
    return templateOf(draft, part, "", false);
}

std::optional<std::string> templateLike(const Draft& draft, const std::string& name) {
    const std::vector<FilePart> parts = partsOf(draft);
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
        if (auto text = templateOf(draft, *part, name, true)) return text;
    }
    return std::nullopt;
}

std::vector<Path> blanksAt(const Draft& draft, std::size_t position) {
    std::vector<Path> blanks;
    for (std::size_t index = 0; index < draft.outline().nodes.size(); ++index) {
        const Draft::Node& node = draft.node(index);
        const std::string word =
            node.span.begin >= position && node.kind == Draft::Kind::Atom ? inCapitals(draft.textOf(index)) : "";
        if (word == "NAME" || word == "ARGS" || word == "BODY")
            blanks.push_back(draft.outline().pathTo(word == "ARGS" ? node.parent : index));
        if (word == "BODY") break;
    }
    return blanks;
}

}  // namespace reprise
