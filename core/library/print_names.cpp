// Taking print names apart and putting them together; characters and their codes.
#include "core/base/native_stack.h"
#include "core/forms/sealing.h"
#include "core/library/arguments.h"
#include "core/syntax/number_syntax.h"
#include "core/syntax/printer.h"
#include "core/syntax/reader.h"

namespace reprise {
namespace {

Value pack(Args parts) {
    Text name;
    for (const Value part : parts) {
        checkInterrupt();
        name += PrintName(part).text();
        requireSequenceLength(name.size());
    }
    return atomFromText(name);
}

Value packCodes(Value codes) {
    Text name;
    for (const Value code : elements(requireList(codes))) name += requireCharacterCode(code);
    return atomFromText(name);
}

Value codeOf(char32_t character) { return Value::small(character); }

template <Value (*Convert)(char32_t)>
Value unpack(Value value, Value readable, Value table) {
    ListBuilder characters;
    const PrintName name(value, readable, table);
    for (const char32_t character : name.text()) {
        checkInterrupt();
        characters.add(Convert(character));
    }
    return characters.list();
}

template <Value (*Convert)(char32_t)>
Value unpackInto(Value value, Value /*scratch*/, Value readable, Value table) {
    return unpack<Convert>(value, readable, table);
}

template <Value (*Convert)(char32_t)>
Value nthCharacter(Value value, Value position, Value readable, Value table) {
    const PrintName name(value, readable, table);
    const auto index = characterIndex(toInt64(position), name.text().size());
    return index ? Convert(name.text()[*index]) : NIL;
}

Value subatom(Value value, Value first, Value last) {
    const PrintName name(value);
    const auto range = characterRange(first, last, name.text().size());
    return range ? atomFromText(name.text().substr(range->first, range->second)) : NIL;
}

template <class Change>
Value withCase(Value value, Change change) {
    if (const auto* string = as<String>(value)) return makeString(change(string->view()));
    if (value.isSymbol()) return value ? intern(change(nameOf(value))) : NIL;
    if (!value.isCons()) return value;
    beforeDescending();
    ListBuilder result;
    for (const Value element : elements(value)) result.add(withCase(element, change));
    return result.endWith(withCase(cdr(lastCell(value)), change));
}

Value toLowerCase(Value value, Value capitalised) {
    return withCase(value, [&](TextView text) {
        Text lower = lowerCase(text);
        if (capitalised && !lower.empty()) lower.front() = upperCase(lower.front());
        return lower;
    });
}

std::optional<std::int64_t> octalNumber(TextView digits) {
    const auto number = parseNumber(Text(digits) + U'Q');
    return number && number->isSmall() ? std::optional(number->asSmall()) : std::nullopt;
}

/// name: character | word | ^name | #name | octal | set,name
std::optional<std::int64_t> namedCode(TextView name) {
    beforeDescending();
    if (name.size() <= 1) return name.empty() ? std::nullopt : std::optional<std::int64_t>(name.front());
    if (const Value entry = assoc(intern(upperCase(name)), symbolOf("CHARACTERNAMES"_s).value))
        return toInt64(cadr(entry));
    if (name.front() == U'^' || name.front() == U'#') {
        const auto base = namedCode(name.substr(1));
        if (!base) return std::nullopt;
        return name.front() == U'^' ? *base & ~0x60 : *base + 0x80;
    }
    const std::size_t comma = name.find_first_of(U",-", 1);
    if (comma == TextView::npos) return octalNumber(name);
    const TextView setName = name.substr(0, comma);
    const auto set = upperCase(setName) == U"META" ? 1 : upperCase(setName) == U"FUNCTION" ? 2 : octalNumber(setName);
    const TextView rest = name.substr(comma + 1);
    const auto code = octalNumber(rest) ? octalNumber(rest) : namedCode(rest);
    return set && code && *set < 256 ? std::optional(*set * 256 + *code) : std::nullopt;
}

Value characterCodes(Value specification) {
    if (!specification) return NIL;
    if (!specification.isCons()) {
        const auto code = namedCode(printName(specification));
        if (!code) failExpected(specification, "a character or the name of one");
        return makeInteger(*code);
    }
    beforeDescending();
    ListBuilder codes;
    for (const Value element : elements(specification)) codes.add(characterCodes(element));
    return codes.endWith(characterCodes(cdr(lastCell(specification))));
}

const Declaration printNameRows[] = {
    {"MKATOM", "X", "The symbol or number whose name is X's print name.",
     [](Value x) { return x.isSymbol() || isNumber(x) ? x : atomFromText(PrintName(x).text()); }},
    {"SUBATOM", "X N M", "The atom made of characters N to M of X.", subatom},
    {"PACK", "X", "The atom made of the print names of a list's elements.",
     [](Value parts) { return pack(toValues(requireList(parts))); }},
    {"PACK*", "X...", "The atom made of the print names of the arguments.", pack},
    {"PACKC", "X", "The atom made of a list of character codes.", packCodes},
    {"UNPACK", "X FLG RDTBL", "The characters of X's print name; with FLG, of its PRIN2 name.", unpack<characterAtom>},
    {"CHCON", "X FLG RDTBL", "The character codes of X's print name.", unpack<codeOf>},
    {"DUNPACK", "X SCRATCHLIST FLG RDTBL", "UNPACK; the scratch list is not needed.", unpackInto<characterAtom>},
    {"DCHCON", "X SCRATCHLIST FLG RDTBL", "CHCON; the scratch list is not needed.", unpackInto<codeOf>},
    {"NCHARS", "X FLG RDTBL", "The length of X's print name.",
     [](Value x, Value readable, Value table) { return Value::small(PrintName(x, readable, table).text().size()); }},
    {"NTHCHAR", "X N FLG RDTBL", "Character N of X's print name; a negative N counts from the end.",
     nthCharacter<characterAtom>},
    {"NTHCHARCODE", "X N FLG RDTBL", "The code of character N of X's print name.", nthCharacter<codeOf>},
    {"CHCON1", "X", "The code of the first character of X's print name.",
     [](Value x) { return nthCharacter<codeOf>(x, Value::small(1), NIL, NIL); }},
    {"CHARACTER FCHARACTER", "N", "The atom whose one character has the code N.",
     [](Value code) { return characterAtom(requireCharacterCode(code)); }},
    {"CHARCODE", "CHAR", "The code of a character or of a name such as SPACE or ^C; a list of them gives a list.",
     [](Value form) { return originalConstant(characterCodes(cadr(form))); }, translating | parts(".. NIL")},
    {"CHARCODE.DECODE", "CHAR", "CHARCODE of a value.", characterCodes},
    {"L-CASE", "X FLG", "X in lower case; with FLG, starting with a capital.", toLowerCase},
    {"U-CASE", "X", "X in upper case.",
     [](Value x) { return withCase(x, [](TextView text) { return upperCase(text); }); }},
    {"U-CASEP", "X", "T if X has no lower-case letter.",
     [](Value x) {
         const PrintName name(x);
         return truth(std::none_of(name.text().begin(), name.text().end(), isLowerCase));
     }},
};

}  // namespace

void definePrintNameBuiltins() {
    defineBuiltins("Litatoms", printNameRows);
    defineVariable("PRXFLG"_s, NIL);
    defineVariable(
        "CHARACTERNAMES"_s,
        readFromText(
            "((SPACE 32) (SP 32) (TAB 9) (LF 10) (LINEFEED 10) (EOL 10) (NEWLINE 10) (CR 13) (RETURN 13) (FF 12) "
            "(FORM 12) (PAGE 12) (ESC 27) (ESCAPE 27) (BELL 7) (BS 8) (BACKSPACE 8) (DEL 127) (RUBOUT 127) (NULL 0))"));
}

}  // namespace reprise
