#pragma once

#include "core/memory/value.h"

// The forms of a plain file that define nothing are not kept in memory, until a tool wants to change one. It is then
// on the file's FILEFORMS property, as (fingerprint-of-the-form-on-disk . form), where UNDO and MAKEFILE find it.
namespace reprise {

/// Those forms of a plain file in which the name occurs, to be changed in place.
Value topLevelFormsMentioning(Value file, Value name);

/// What is to be written for a form that was read from the file; the form itself if it has not been changed.
Value currentTopLevelForm(Value file, Value form);

bool hasChangedTopLevelForms(Value file);

/// After the file has been written.
void noteTopLevelFormsOnDisk(Value file);

}  // namespace reprise
