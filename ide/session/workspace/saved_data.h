#pragma once

#include "ide/session/workspace/store.h"

// The top-level values and property lists, and all that they reach, with its sharing and its cycles.
namespace reprise {

/// For each symbol that had a value at the start, by its index, that value's fingerprint.
using InitialValues = std::unordered_map<std::uint32_t, std::int64_t>;

InitialValues initialValues();

/// In a transaction, replaces the saved data. `poll` is called often, and may throw to give up.
void saveData(Store& store, const InitialValues& initial, const std::function<void()>& poll);

/// `complain` hears of what cannot be read, which is set aside in the table `damaged`, and of what could not be saved.
void loadData(Store& store, const std::function<void(const std::string&)>& complain);

}  // namespace reprise
