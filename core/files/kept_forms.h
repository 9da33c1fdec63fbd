#pragma once

#include <functional>

#include "core/files/definers.h"
#include "core/memory/barrier.h"

// The forms of a file that give a value, or that define nothing, are not kept in memory until one is to change. It is
// then on the file's FILEFORMS property, as (fingerprint-of-the-form-on-disk . form), where UNDO and MAKEFILE find it.
//
// A value's form changes when the user changes the value, and not when a program does.
namespace reprise {

/// Those forms of a plain file in which the name occurs, to be changed in place.
Value topLevelFormsMentioning(Value file, Value name);

/// What is to be written for a form that was read from the file; the form itself if it has not been changed.
Value currentFormOf(Value file, Value form);

/// Has the form with that fingerprint become another.
void changeKeptForm(Value file, Value print, Value original, Value form);

Value printsOfChangedForms(Value file);

/// After the file has been written with `written` in the place of the form that had that fingerprint.
void noteFormWritten(Value file, const RootedVector<std::pair<Value, Value>>& printsAndWritten);

/// The history tells of each place that an input stores into by itself, outside the user's functions.
void noteStoreByHand(const Place& place);

/// Carries those stores over to the forms RPAQQ and PUTPROPS; or, when they were not the user's doing, forgets them.
void settleStoresByHand();
void forgetStoresByHand();

/// Has whatever form gives this value give the present one.
void adoptValue(Value key);

/// The same for all that `edit` changes of the name's value and properties.
void adoptEditedValues(Value name, const std::function<void()>& edit);

}  // namespace reprise
