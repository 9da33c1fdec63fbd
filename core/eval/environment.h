#pragma once

#include "core/memory/arrays.h"

namespace reprise {

struct Binding;

/// The variables that a FUNARG keeps, with their values. A call binds them, and stores them back as it ends.
class Environment : public Slots {
public:
    static constexpr Type tag = Type::Environment;
    Environment(Value variables, std::vector<Value> values) : Slots(tag, variables, std::move(values)) {}

    Value variables() const { return shape(); }

    void bindAll();

    /// `bindings` is where `bindAll` put them.
    void storeBack(const Binding* bindings);

private:
    std::vector<const Binding*> activations_;  ///< A FUNARG may call itself, and must then see its own changes.
};

}  // namespace reprise
