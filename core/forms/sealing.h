#pragma once

#include "core/memory/lists.h"

// Code that the system writes means the original built-ins, whatever users have defined. It spells each by its
// private twin: a symbol that prints like the name and always has the built-in's row, but that no user can name, and
// so redefine, advise or give a macro.
namespace reprise {

/// The private spelling of a built-in, or of a word of CLISP in lower case.
inline Value original(Value name) { return privateTwin(name); }

/// `"CAR"_original` is that spelling of CAR, looked up once.
template <SymbolLiteral Spelling>
Value operator""_original() {
    static const Value symbol = original(intern(Spelling.characters.data()));
    return symbol;
}

/// The name as users spell it. Anything but a private symbol stays as it is.
inline Value publicName(Value name) {
    return name.isSymbol() && symbolOf(name).isPrivate ? intern(nameOf(name)) : name;
}

inline Value originalQuotation(Value datum) { return list("QUOTE"_original, datum); }

/// A form whose value is `datum`, quoted only if it has to be.
inline Value originalConstant(Value datum) { return constantForm(datum) == datum ? datum : originalQuotation(datum); }

/// What backquotes in the system's code stand for.
enum class Backquotes : std::uint8_t { Data, Code };

/// A copy in which each built-in that is called, or passed as a function, is the original.
Value sealed(Value form, Backquotes backquotes = Backquotes::Data);

/// For a translation that is handed to the user: it has no private symbols.
Value unsealed(Value form);

}  // namespace reprise
