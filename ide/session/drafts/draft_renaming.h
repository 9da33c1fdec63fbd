#pragma once

#include "ide/session/drafts/draft_typing.h"

// The changes that a repair or the renaming of a local variable makes to a draft.
namespace reprise {

/// Where an atom is the name, or has it between operators, as N-1 has N.
std::vector<std::size_t> placesOfOperand(std::string_view atom, std::string_view name);

/// It has only a remark if the name will not do.
TextEdit renamed(const Draft& draft, const LocalVariable& variable, const std::string& fresh);

TextEdit repaired(const Draft& draft, const DraftWarning::Repair& repair);

}  // namespace reprise
