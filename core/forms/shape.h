#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

// The shape of a form says what each of its parts is, and how it is laid out. A shape is plain data and matching
// one looks at one list only, so the same code serves the walker on the heap and the editor on its text.
// templates.h has the notation in which shapes are written.
namespace reprise {

enum class Part : std::uint8_t {
    // Evaluated.
    Value,
    Effect,
    Test,
    Result,        ///< Its value is the form's.
    TestResult,    ///< A test, whose value is the form's if nothing follows it.
    Outside,       ///< Before the form's own variables are bound.
    Smashed,       ///< Its value is changed in place.
    Container,     ///< The form's value is a part of it, so that smashing the one smashes the other.
    Place,         ///< Read, and then stored into.
    Property,      ///< Its value names a property.
    VariableName,  ///< Its value names a variable, as the first argument of SET does.
    FunctionName,
    Code,    ///< Its value is evaluated in turn.
    Called,  ///< Its value is a function that is called now.
    Kept,    ///< Its value is a function that is called later.

    // Names.
    Operator,
    Function,    ///< A function that is called.
    Designator,  ///< A function's name or a LAMBDA expression, as after FUNCTION.
    Set,
    Bind,
    Label,
    Jump,
    Fetch,
    Replace,
    Record,
    Create,
    Word,  ///< Such as `then` or &OPTIONAL.

    // Neither.
    Quoted,
    Backquoted,
    Comment,
    Unknown,  ///< A macro or an NLAMBDA may make anything of it.

    // Lists with parts of their own.
    List,
    Parameters,
    Variables,  ///< As after `bind`: names, each perhaps with an arrow and a first value.

    // Matching turns each of these into one of the above.
    Statement,    ///< A label, or a form for its effect.
    Command,      ///< A form if it is a list.
    Assignments,  ///< Fields, each with an arrow and a value.
};

bool isEvaluated(Part part);

struct Pattern {
    Part part = Part::Unknown;
    bool repeats = false;     ///< It takes all the elements that the patterns after it leave.
    bool startsLine = false;  ///< For a word.
    std::vector<Pattern> elements = {};

    /// Whether a variable is bound in it at any depth.
    bool binds() const;
};

/// A word of a CLISP form, and what follows it up to the next.
struct Phrase {
    Pattern word;
    Pattern operands;
    bool isModifier = false;  ///< It may stand where a variable is expected, as `old` does.
};

enum class LayoutKind : std::uint8_t {
    Call,   ///< One argument a line, under the first.
    Body,   ///< The first arguments beside the operator, and the rest indented.
    Prog,   ///< The same, with labels standing out to the left.
    Words,  ///< A line for each phrase.
};

struct FormLayout {
    LayoutKind kind = LayoutKind::Call;
    std::size_t breaksFrom = SIZE_MAX;  ///< With this many arguments it reads badly on one line, however short.
    std::size_t header = 1;             ///< How many arguments stay beside the operator of a body.

    bool operator==(const FormLayout&) const = default;
};

struct Shape {
    Pattern arguments;                                ///< A list; in a CLISP form, of those before any word.
    std::unordered_map<std::string, Phrase> phrases;  ///< By their words, in upper case.
    std::vector<std::string> provided;                ///< Variables that it binds without naming them.
    FormLayout layout;
    bool isSyntax = false;  ///< It is no call of a function.
    bool isBlock = false;   ///< RETURN leaves it.
};

/// The elements of one list, whether it is structure or text.
class Elements {
public:
    enum class Kind : std::uint8_t { Name, Constant, List, Comment };

    virtual ~Elements() = default;
    virtual std::size_t size() const = 0;
    virtual Kind kindAt(std::size_t index) const = 0;
    virtual std::string nameAt(std::size_t index) const = 0;

    /// Whether a form of that very shape could start with the name, as a loop can with a user's operator.
    virtual bool starts(std::size_t index, const Shape& shape) const = 0;
};

/// A pattern for each element. They live as long as the shape does.
using Match = std::vector<const Pattern*>;

/// The first element is the operator.
Match matchForm(const Shape& shape, const Elements& form);

/// Whether a list that has matched this pattern is taken apart by `matchList`.
bool hasParts(const Pattern& pattern);
Match matchList(const Pattern& pattern, const Elements& list);

/// The pattern that is just that part.
const Pattern& plain(Part part);

}  // namespace reprise
