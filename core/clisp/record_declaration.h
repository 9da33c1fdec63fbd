#pragma once

#include <optional>

#include "core/memory/lists.h"

// A record declaration is (type name fields . options), kept as the RECORD property of its name. Each field
// name has the property RECORDS, which lists the records that have it. So UNDO needs no help with either.
namespace reprise {

/// One way into a datum. Both forms are written in terms of `datumMark` and `newValueMark`.
struct Field {
    Value name;
    Value fetch;
    Value replace;  ///< NIL if the field cannot be stored into.
};

Value datumMark();
Value newValueMark();

/// One level of a declaration, taken apart.
class RecordDeclaration {
public:
    /// Fails if the declaration is malformed.
    explicit RecordDeclaration(Value declaration);

    const Field* field(Value fieldName) const;

    /// The fields that lead from the datum to a field of this level or of a subdeclaration.
    std::optional<RootedVector<Field>> routeTo(Value fieldName) const;

    /// The names of the fields, those of subdeclarations too.
    Value allFieldNames() const;

    /// What follows `word` in an option such as (CREATE form).
    std::optional<Value> option(Value word) const;

    /// Whether a subdeclaration describes the whole datum once more, rather than one field.
    bool isAboutWhole(Value subdeclaration) const;

    /// What a DATATYPE gives to DECLAREDATATYPE.
    Value fieldTypes() const;

    Value type;
    Value name;
    Value layout;  ///< The fields as they were written, without comments.
    RootedVector<Field> fields;
    Value defaults;  ///< (field . form) pairs.
    Value subdeclarations;
    std::int64_t slotCount = 0;  ///< Of an ARRAYRECORD or a DATATYPE.

private:
    void takeFields();
    void takeTree(Value tree, Value fetch, Value replace);
    void takeSlots();
    void takeAccessFunctions();
    void takeOptions(Value options);

    Value options_;
};

bool isRecordType(Value word);

/// Of the built-in ones. Any thread may ask.
bool isNameOfRecordType(std::string_view word);

/// The declaration of that name, or NIL.
Value findRecord(Value name);

/// The declarations that have such a field.
Value recordsWithField(Value fieldName);

Value declareRecord(Value declaration);

/// Replaces the numbers in a RECORD's layout by as many NILs.
Value expandedLayout(Value layout);

}  // namespace reprise
