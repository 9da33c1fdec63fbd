// docs/reference.md is made from the declarations. With UPDATE_REFERENCE set, this test rewrites it.
#include <gtest/gtest.h>

#include "core/editor/editor.h"
#include "core/eval/builtin.h"
#include "core/memory/symbol.h"
#include "tests/support/lisp.h"

namespace reprise {
namespace {

std::string row(const std::string& usage, const std::string& help) {
    std::string cells = "| `" + usage + "` | ";
    for (const char character : help) {
        if (std::string_view("*<|\\_`").find(character) != std::string_view::npos) cells += '\\';
        cells += character;
    }
    return cells + " |\n";
}

std::string referencePage() {
    std::string page =
        "# Reference\n\nGenerated from the declarations by `./dev reference`. In Reprise, `? name` shows one entry.\n";
    std::string topic;
    for (const Builtin* builtin : allBuiltins()) {
        if (builtin->topic.empty() || builtin->help.empty()) continue;
        if (std::exchange(topic, builtin->topic) != builtin->topic)
            page += "\n## " + topic + "\n\n| Call | What it does |\n| --- | --- |\n";
        std::string aliases;
        for (const Value alias : builtin->aliases) aliases += (aliases.empty() ? " Also " : ", ") + utf8Name(alias);
        page += row(builtin->usage(), builtin->help + aliases + (aliases.empty() ? "" : "."));
    }
    page += "\n## Editor commands\n\n| Command | What it does |\n| --- | --- |\n";
    for (const auto table : {attentionCommands(), changingCommands(), shapingCommands(), controlCommands()}) {
        for (const EditCommand& command : table) page += row(command.usage(), command.help);
    }
    return page;
}

TEST(Reference, IsUpToDate) {
    const std::string path = SOURCE_FOLDER "/docs/reference.md";
    std::string page;
    Lisp().with([&](Session&) { page = referencePage(); });
    if (std::getenv("UPDATE_REFERENCE") != nullptr) writeFile(path, page);
    EXPECT_TRUE(readFile(path) == page) << "Run ./dev reference";
}

}  // namespace
}  // namespace reprise
