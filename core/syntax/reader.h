#pragma once

#include "core/memory/lists.h"
#include "core/syntax/read_table.h"
#include "core/syntax/stream.h"
#include "core/syntax/text_tree.h"

namespace reprise {

enum class LetterCase : std::uint8_t { Kept, Raised };

/// Turns characters into values. It evaluates nothing but the user's own read macros.
class Reader {
public:
    Reader(Stream& input, const ReadTable& table, LetterCase letters = LetterCase::Kept);

    /// Skips separators and comments, and tells whether anything follows.
    bool hasMore();

    /// Fails at the end of the input. A closer that has nothing to close reads as NIL.
    Value read();

    /// The same, with the place of each part.
    TextNode readTree();

    /// The next run of characters up to a separator or a break character, as RATOM and RSTRING see it.
    Text readToken();

    /// Integers are in this base, as a file's header may ask.
    void setRadix(int radix) { radix_ = radix; }

    LetterCase letters() const { return raisesCase_ ? LetterCase::Raised : LetterCase::Kept; }

    /// Whether a symbol so far had an unescaped capital letter.
    bool sawCapital() const { return sawCapital_; }
    bool lastTokenWasEscaped() const { return wasEscaped_; }

    /// How many lists are open around the read macro that is running; -1 outside any.
    static int macroNesting();

private:
    enum class Kind : std::uint8_t { Datum, Dot, Splice, Infix, Closer, End };
    struct Item {
        Kind kind;
        Value value;
    };

    Item readItem(bool followsStar = false);
    Item readItemHere();
    Item readRecordedItem();
    Value readRequired(std::int64_t start, std::string_view after);
    Value readList(bool isBracketed, std::int64_t start);
    static Value finishList(Values& items, std::size_t dotIndex);
    void runInfix(Value function, Values& items);
    Value readString(char32_t opener, std::int64_t start);
    Item readAtom(Text token);
    void continueToken(Text& token);
    Item readPrefixed(Value symbol, char32_t character);
    Item readComma();
    Item readHash();
    Item readHashDispatch(Text prefix, std::int64_t start);
    Value readBitmap(Text prefix);
    void skipBlockComment(std::int64_t start);
    Item readUserMacro(char32_t character);
    Value callMacro(Value function, Value listSoFar);
    bool atCloser();
    char32_t getEscaped();
    void skipSeparators();
    [[noreturn]] void failAt(std::int64_t position, const std::string& problem, const std::string& advice);
    [[noreturn]] void failUnclosed(std::int64_t start);

    Stream& input_;
    const ReadTable& table_;
    bool raisesCase_;
    bool sawCapital_ = false;
    bool wasEscaped_ = false;
    bool isClosingToBracket_ = false;
    int backquotes_ = 0;
    std::size_t nesting_ = 0;
    std::int64_t outermostStart_ = 0;
    int radix_ = 10;
    std::vector<TextNode>* parts_ = nullptr;  ///< Of the node that is being read, if places are wanted.
};

/// The expressions of one typed input, by the letter-case rule.
Value readInput(TextView text, const ReadTable& table);

/// Prompts at the terminal, and reads lines until they make a complete input. Nothing at the end of input.
std::optional<Value> askForInput(std::string_view prompt);

/// Has `read` take the next form of a plain file, by the letter-case rule: it may be called a second time.
void readByCaseRule(StringStream& input, const ReadTable& table, const std::function<void(Reader&)>& read);

/// The first expression of a text, exactly as it is spelled.
Value readFromText(std::string_view text);

}  // namespace reprise
