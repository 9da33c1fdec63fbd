#pragma once

#include "core/memory/value.h"

namespace reprise {

enum class CallEnd : std::uint8_t { Returned, Failed, Exited };

/// Hears of calls of the functions that have a TRACED property, or of all the user's functions.
/// Other calls pay nothing for it.
class CallObserver {
public:
    virtual ~CallObserver() = default;

    /// `site` is the calling form, or NIL.
    virtual void called(Value name, Args arguments, Value site) = 0;
    virtual void ended(CallEnd how, Value value) = 0;
};

/// Null for none.
void setCallObserver(CallObserver* observer);
void observeAllUserFunctions(bool on);

/// The name of the property.
Value tracedProperty();

}  // namespace reprise
