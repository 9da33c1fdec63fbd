// docs/reference.md is made from the declarations. With UPDATE_REFERENCE set, this test rewrites it.
#include <gtest/gtest.h>

#include "core/help.h"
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
    for (const Help& entry : builtInHelp()) {
        if (std::exchange(topic, entry.topic) != entry.topic)
            page += "\n## " + topic + "\n\n| Use | What it does |\n| --- | --- |\n";
        page += row(entry.usage, entry.text);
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
