#pragma once

#include "masterscope/index.h"

namespace reprise {

class QueryParser;
struct Claim;

/// Answers questions about the user's program, and defines MASTERSCOPE, CALLS and their kin.
class Masterscope {
public:
    /// Somewhere in a function's code. The path has a position from 0 for each depth.
    struct Place {
        Value function;
        std::vector<std::size_t> path;
        std::string code;
    };

    struct Answer {
        Value value;
        std::vector<std::string> lines;  ///< What there is to say besides.
        std::vector<Place> places;
    };

    Masterscope();

    /// Runs one command of the query language.
    Answer ask(Value words);

    Index& index() { return index_; }

    /// The first words by which the executive knows a query without the dot.
    static constexpr const char* firstWords =
        "WHO WHICH WHAT DOES IS SHOW EDIT DESCRIBE CHECK ANALYZE REANALYZE ERASE RENAME";

private:
    Answer answer(Value words);
    enum class Asking : std::uint8_t { ForAnswer, ForPlaces };
    Answer answerSentence(QueryParser& parser, Asking asking);
    Answer iterate(Value words);
    Answer edit(QueryParser& parser);
    std::vector<Value> functionsOf(QueryParser& parser);
    void dropUnknown(std::vector<Value>& functions);
    std::vector<Place> placesOf(const Claim& claim);
    std::string remarkOnUnknown(const std::vector<Value>& names);
    void defineBuiltins();

    Index index_;
    std::vector<Value> those_;
};

}  // namespace reprise
