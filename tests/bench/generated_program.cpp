#include <QStringList>
#include <random>
#include <set>

#include "tests/bench/benchmarks.h"

namespace reprise::bench {

std::vector<std::string> inventedNames(std::size_t count) {
    const QStringList words =
        QString(
            "MAKE GET SET FIND ADD DELETE SHOW PARSE CHECK UPDATE COPY MOVE OPEN CLOSE DRAW SCAN NODE TABLE "
            "WINDOW ITEM LINE TREE FILE MENU RULE TOKEN FRAME QUEUE ENTRY LABEL REGION BUFFER SYMBOL "
            "CURSOR STATE INDEX NAME VALUE PATH EDGE FONT PAGE MARK SLOT TYPE WIDTH COLOR EVENT")
            .split(' ');
    std::mt19937 random(1);
    std::set<std::string> seen;
    std::vector<std::string> names;
    while (names.size() < count) {
        QStringList parts;
        for (auto left = count > 50'000 ? 4 : 2 + random() % 2; left > 0; --left)
            parts.append(words[static_cast<qsizetype>(random() % words.size())]);
        if (const std::string name = parts.join('.').toStdString(); seen.insert(name).second) names.push_back(name);
    }
    return names;
}

std::string generatedProgram(const std::vector<std::string>& names) {
    std::mt19937 random(2);
    const auto any = [&] { return names[random() % names.size()]; };
    std::string text = "(RECORD THING (SIZE PARTS))\n";
    for (const std::string& name : names) {
        text += fmt::format(
            "(DEFINEQ ({} (LAMBDA (X N) (PROG ((TOTAL 0)) (COND ((NULL X) (RETURN ({} N 1))) ((LESSP N 0) (SETQ "
            "COUNT{} ({} X N))))"
            " (for PART in (fetch PARTS of X) when ({} PART N) do (add TOTAL ({} PART (SUB1 N))))"
            " (replace SIZE of X with TOTAL) (RETURN (CONS TOTAL ({} (CDR X) N)))))))\n",
            name, any(), random() % 500, any(), any(), any(), any());
    }
    return text;
}

}  // namespace reprise::bench
