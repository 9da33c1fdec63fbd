#pragma once

#include "core/memory/value.h"

namespace reprise {

enum class CallEnd : std::uint8_t { Returned, Failed, Exited };

/// The calling form, and the function that it is part of. Either may be NIL.
struct CallSite {
    Value function;
    Value form;
};

/// Hears of calls of the functions that have a TRACED property, or of all the user's functions.
/// Other calls pay nothing for it.
class CallObserver {
public:
    virtual ~CallObserver() = default;

    virtual void called(Value name, Args arguments, CallSite site) = 0;
    virtual void ended(CallEnd how, Value value) = 0;
};

/// Null for none.
void setCallObserver(CallObserver* observer);
void observeAllUserFunctions(bool on);

/// While this is on, entering a function of the user's runs the `stepped` hook.
void setStepping(bool on);

/// The name of the property.
Value tracedProperty();

}  // namespace reprise
