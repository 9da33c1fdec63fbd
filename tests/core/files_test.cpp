#include <gtest/gtest.h>

#include "core/base/text.h"
#include "tests/support/lisp.h"

namespace reprise {
namespace {

using namespace std::string_literals;

/// What evaluating `probe` gives after loading a file of those bytes, or the error of loading it.
std::string afterLoading(const std::string& bytes, const std::string& probe) {
    Lisp lisp;
    writeFile("SAMPLE", bytes);
    const Reply reply = lisp.submit("(LOAD \"SAMPLE\")");
    return reply.error ? *reply.error : lisp(probe);
}

std::string utf16(const std::string& text, bool isLittleEndian) {
    std::string bytes;
    for (const char32_t code : U"\uFEFF" + fromUtf8(text)) {
        const std::string pair{static_cast<char>(code >> 8U), static_cast<char>(code & 0xFFU)};
        bytes += isLittleEndian ? std::string(pair.rbegin(), pair.rend()) : pair;
    }
    return bytes;
}

TEST(Files, AsPeopleSaveThem) {
    const std::string clean = "(SETQ A\n  '(B \"é\"))\n";
    for (const std::string& bytes :
         {clean, "\xEF\xBB\xBF" + clean, utf16(clean, true), utf16(clean, false), "(SETQ A '(B \"\xE9\"))"s,
          "(SETQ A\r\n'(B \"é\"))\r\nSTOP\r\n"s, "; one\r(SETQ A\r'(B \"é\"))"s,
          "#!/usr/bin/env reprise-exec\n" + clean, "(SETQ\tA\u00A0'(B \"é\"))"s, "(setq a '(b \"é\"))"s,
          "(SETQ A ‘(B “é”))"s, "(SETQ A \x91(B \x93\xE9\x94))"s}) {
        EXPECT_EQ(afterLoading(bytes, "A"), "(B \"é\")") << bytes;
    }
}

TEST(Files, AsMedleyWritesThem) {
    EXPECT_EQ(afterLoading(readFile(SOURCE_FOLDER "/tests/data/TOUR"), "(LIST (ACK 2 3) STOCK (create PART NAME _ 1))"),
              "(9 (1 2 3) (1 NIL))");
}

TEST(Files, TheOldTableHasNoQuoteMacro) {
    EXPECT_EQ(afterLoading("(FILECREATED \"1-Jan-85\" X 0)\n(RPAQQ A ('B ;C lower))\nSTOP", "(MAPCAR A 'NCHARS)"),
              "(2 2 5)");
}

TEST(Files, TheXclTableHasItsOwnEscapes) {
    const std::string header = "(DEFINE-FILE-INFO \x1EPACKAGE \"INTERLISP\" \x1EREADTABLE \"XCL\")\n";
    EXPECT_EQ(afterLoading(header + "(RPAQQ A (|a b| \\( 5% IL:CAR CL:CAR \"\\\"\"))", "(MAPCAR A 'MKSTRING)"),
              R"x(("a b" "(" "5%%" "CAR" "CL:CAR" "%""))x");
}

TEST(Files, ACharacterSetShiftIsOneCharacter) {
    EXPECT_EQ(afterLoading("(FILECREATED \"1-Jan-85\" X 0)\n(RPAQQ A \"a\xFF\x26\x61\xFF\0b\")"s, "(NCHARS A)"), "3");
}

TEST(Files, LiteralsPrintBackAndAreNeverEvaluated) {
    Lisp lisp;
    writeFile("SAMPLE",
              "(DEFINE-FILE-INFO PACKAGE \"INTERLISP\" READTABLE \"INTERLISP\")\n(A #*(4 2)O@@@F@@@ #.(SETQ RAN T))\n");
    EXPECT_EQ(lisp("(LAST (READFILE \"SAMPLE\"))"), "((A #*(4 2)O@@@F@@@ #.(SETQ RAN T)))");
    EXPECT_EQ(lisp("(BOUNDP 'RAN)"), "NIL");
}

TEST(Files, FailedFormsAreSummedUpAndTheRestStays) {
    Lisp lisp;
    writeFile("SAMPLE",
              "(FILECREATED \"1-Jan-85\" X 0)\n(OPENW 1)\n(DEFINEQ (KEPT (LAMBDA NIL 1)))\n(CLOSEW 2)\nSTOP\n");
    const std::string said = lisp("(LOAD \"SAMPLE\")");
    for (const char* part : {"SAMPLE:2:", "OPENW", "SAMPLE:4:", "CLOSEW"})
        EXPECT_NE((lisp.output + said).find(part), std::string::npos) << lisp.output;
    EXPECT_EQ(lisp("(KEPT)"), "1");
}

TEST(Files, AnUnclosedListIsPlacedByIndentation) {
    Lisp lisp;
    writeFile("SAMPLE", "(SETQ A 1)\n(DEFINEQ\n  (ONE (LAMBDA NIL\n    (ADD1 0))\n  (TWO (LAMBDA NIL 2)))\n");
    const std::string said = lisp("(LOAD \"SAMPLE\")");
    for (const char* part : {"SAMPLE:2:1", "line 4"})
        EXPECT_NE((lisp.output + said).find(part), std::string::npos) << lisp.output << said;
}

}  // namespace
}  // namespace reprise
