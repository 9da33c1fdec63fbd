#pragma once

#include <utility>

namespace reprise {

/// Sets a variable for as long as it exists.
template <class Type>
class Setting {
public:
    Setting(Type& variable, Type value) : variable_(variable), old_(std::exchange(variable, value)) {}
    ~Setting() { variable_ = old_; }
    Setting(const Setting&) = delete;
    Setting& operator=(const Setting&) = delete;

private:
    Type& variable_;
    Type old_;
};

}  // namespace reprise
