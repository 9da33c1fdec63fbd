#pragma once

#include "core/forms/walker.h"

namespace reprise {

/// Finds what each name in a function's code refers to. What a macro is given is taken to be code.
class Bindings : Walker {
public:
    struct Binding {
        Value name;
        Value cell;
        Value form;  ///< The one that binds it.
        bool isRead = false;

        /// The cells that mention it, perhaps within an atom such as N-1. The first is where it is bound.
        std::vector<Value> mentions{};
    };

    /// The code has to be rooted.
    explicit Bindings(Value code) { walk(list(code)); }

    std::vector<Binding> all;

private:
    void visitForm(Value cell, Purpose purpose) override;
    void visitPart(Part part, Value cell, Purpose purpose) override;
    void visitName(const Mention& mention) override;
    void noteUse(Value name, Value cell, bool isRead);

    Value form_;
    std::vector<std::size_t> visible_;
};

}  // namespace reprise
