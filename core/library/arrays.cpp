// Arrays and user datatypes.
#include "core/memory/arrays.h"

#include "core/eval/instruction.h"
#include "core/library/arguments.h"
#include "core/memory/properties.h"
#include "core/memory/trees.h"
#include "core/syntax/printer.h"
#include "core/syntax/reader.h"

namespace reprise {
namespace {

Array& arrayOf(Value value) { return require<Array>(value, "an array", ErrorKind::NotAnArray); }

Value makeArray(Value size, Value type, Value initial, Value origin) {
    const Value elementType = type == Value::small(0) ? "POINTER"_s
                              : isInteger(type)       ? "FIXP"_s
                                                      : canonicalSlotType(type);
    const std::int64_t first = integerOr(origin, 1);
    if (first != 0 && first != 1) failExpected(origin, "an origin, which is 0 or 1");
    const Value contents = initial ? convertedForSlot(elementType, initial) : initialContents(elementType);
    return make<Array>(elementType, static_cast<int>(first), std::vector<Value>(requireLength(size), contents));
}

std::size_t indexIn(const Array& array, Value position) {
    const auto index = static_cast<std::size_t>(toInt64(position) - array.origin);
    if (index < array.size()) return index;
    fail(ErrorKind::IllegalArgument, position, "The array has no element {}: it has {}, counted from {}",
         describe(position), array.size(), array.origin);
}

Value setElement(Value value, Value position, Value contents) {
    Array& array = arrayOf(value);
    array.set(indexIn(array, position), convertedForSlot(array.elementType(), contents));
    return contents;
}

Value copyArray(Value value) {
    const Array& array = arrayOf(value);
    return make<Array>(array.elementType(), array.origin,
                       std::vector<Value>(array.values().begin(), array.values().end()));
}

Value layoutOf(Value typeName) { return getProperty(typeName, "DATATYPE"_s); }

/// A descriptor is (type-name position field-type).
Value descriptorsOf(Value typeName) {
    if (!typeName.isSymbol()) typeName = typeNameOf(typeName);
    ListBuilder descriptors;
    std::size_t position = 0;
    for (const Value type : elements(cdr(layoutOf(typeName))))
        descriptors.add(list(typeName, Value::small(position++), type));
    return descriptors.list();
}

Value declareDatatype(Value name, Value fieldTypes) {
    ListBuilder layout;
    layout.add(requireVariable(name));
    for (const Value type : elements(fieldTypes)) layout.add(canonicalSlotType(type));
    if (!fieldTypes) {
        removeProperty(name, "DATATYPE"_s);
    } else if (!equal(layout.list(), layoutOf(name))) {
        putProperty(name, "DATATYPE"_s, layout.list());
    }
    return descriptorsOf(name);
}

Value createDatum(Value name, Value model) {
    const Value layout = layoutOf(name);
    if (car(layout) != name || !name) failExpected(name, "the name of a datatype");
    std::vector<Value> fields;
    fields.reserve(length(cdr(layout)));
    for (const Value type : elements(cdr(layout))) fields.push_back(initialContents(type));
    const Value named = getProperty(name, "FIELDNAMES"_s);
    const Value own = length(cddr(named)) == fields.size() ? named : layout;
    const auto* old = as<Datum>(model);
    if (old != nullptr && old->typeName() == name && (old->fieldNames() || old->layout() == own))
        return make<Datum>(old->layout(), std::vector<Value>(old->values().begin(), old->values().end()));
    return make<Datum>(own, std::move(fields));
}

[[noreturn]] void failNoField(Value descriptor, Value value) {
    if (!is<Datum>(value) || as<Datum>(value)->typeName() != car(descriptor)) {
        failExpected(value, "an instance of the datatype " + describe(car(descriptor)), ErrorKind::WrongDatatype);
    }
    if (!cadr(descriptor).isSmall()) failExpected(descriptor, "the descriptor of a field");
    fail(ErrorKind::WrongDatatype, value, "{} was made before its datatype got this field", describe(value));
}

std::size_t fieldIndex(Value descriptor, Value value) {
    if (hasField(value, descriptor)) return static_cast<std::size_t>(cadr(descriptor).asSmall());
    auto* datum = as<Datum>(value);
    if (datum == nullptr || datum->typeName() != car(descriptor) || !cadr(descriptor).isSmall())
        failNoField(descriptor, value);
    const auto position = static_cast<std::size_t>(cadr(descriptor).asSmall());
    const Value name = car(dropCells(cddr(car(cdddr(descriptor))), position));
    const Value names = datum->fieldNames();
    if (!name || length(names) != datum->size()) {
        if (position >= datum->size()) failNoField(descriptor, value);
        return position;
    }
    // It was made under another declaration, and keeps its fields by name.
    if (const Value found = memb(name, names)) return datum->size() - length(found);
    datum->addField(name, initialContents(caddr(descriptor)));
    return datum->size() - 1;
}

Value userDatatypes() { return symbolsWithProperty("DATATYPE"_s); }

const Declaration arrayBuiltins[] = {
    {"ARRAY", "SIZE TYPE INIT ORIG", "A new array, whose first index is ORIG or 1.", makeArray},
    {"ARRAYP", "X", "X if it is an array.", [](Value x) { return valueIf(is<Array>(x), x); }},
    {"ELT", "ARRAY N", "Element N of an array.",
     [](Value array, Value n) { return arrayOf(array).at(indexIn(arrayOf(array), n)); },
     inlined(Op::ElementSS, Operands::Two)},
    {"SETA /SETA", "ARRAY N V", "Sets element N of an array.", setElement, parts("SMASH .. EVAL")},
    {"ARRAYSIZE", "ARRAY", "The number of elements.", [](Value array) { return Value::small(arrayOf(array).size()); }},
    {"ARRAYORIG", "ARRAY", "The first index, 0 or 1.", [](Value array) { return Value::small(arrayOf(array).origin); }},
    {"ARRAYTYP", "ARRAY", "The type of the elements.",
     [](Value array) { return copyTree(arrayOf(array).elementType()); }},
    {"COPYARRAY", "ARRAY", "A new array with the same elements.", copyArray},
};

const Declaration datatypeBuiltins[] = {
    {"TYPENAME", "DATUM", "The name of a value's type.", typeNameOf},
    {"TYPENAMEP", "DATUM TYPE", "T if the value's type has that name.",
     [](Value datum, Value name) { return truth(typeNameOf(datum) == name); }},
    {"DECLAREDATATYPE /DECLAREDATATYPE", "TYPENAME FIELDSPECS",
     "Declares a datatype, and returns its field descriptors.", declareDatatype},
    {"NCREATE", "TYPE OLDOBJ", "A new instance of a datatype, with the fields of OLDOBJ if that is one.", createDatum},
    {"FETCHFIELD", "DESCRIPTOR DATUM", "The contents of a datatype's field.",
     [](Value descriptor, Value datum) {
         const std::size_t index = fieldIndex(descriptor, datum);
         return as<Datum>(datum)->at(index);
     },
     inlined(Op::FieldSS, Operands::Two)},
    {"REPLACEFIELD /REPLACEFIELD", "DESCRIPTOR DATUM NEWVALUE", "Stores into a datatype's field.",
     [](Value descriptor, Value datum, Value contents) {
         const std::size_t index = fieldIndex(descriptor, datum);
         as<Datum>(datum)->set(index, convertedForSlot(caddr(descriptor), contents));
         return contents;
     }},
    {"GETFIELDSPECS", "TYPENAME", "The types of a datatype's fields.",
     [](Value name) { return copyTree(cdr(layoutOf(name))); }},
    {"GETDESCRIPTORS", "TYPENAME", "The descriptors of a datatype's fields.", descriptorsOf},
    {"USERDATATYPES", "", "The names of the declared datatypes.", userDatatypes},
    {"DATATYPES", "", "The names of all types.",
     [] {
         return append(
             readFromText(
                 "(SMALLP BIGNUM FLOATP LITATOM LISTP STRINGP ARRAYP HARRAYP CCODEP STACKP STREAM READTABLEP)"),
             userDatatypes());
     }},
};

}  // namespace

void defineArrayBuiltins() {
    defineBuiltins("Arrays", arrayBuiltins);
    defineBuiltins("Records", datatypeBuiltins);
}

}  // namespace reprise
