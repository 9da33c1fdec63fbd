#pragma once

#include "core/memory/reads.h"

// Function definitions, and the signal that one has changed.
namespace reprise {

inline Value definitionOf(Value name) {
    if (!name.isSymbol()) return NIL;
    noteRead({PlaceKind::Definition, name, NIL});
    return symbolOf(name).definition;
}

/// Whether the name has a definition that is list structure, as all but the built-in ones are.
inline bool isUserFunction(Value name) { return definitionOf(name).isCons(); }

void setDefinition(Value name, Value definition);

/// Hears, while it exists, of each definition that is replaced or stored into.
class DefinitionObserver {
public:
    DefinitionObserver();
    virtual ~DefinitionObserver();
    DefinitionObserver(const DefinitionObserver&) = delete;
    DefinitionObserver& operator=(const DefinitionObserver&) = delete;

    /// Comes in the middle of the change, and once until `watchChangedDefinitions`: only take note.
    virtual void definitionChanged(Value name) = 0;

    /// Comes before that, each time, if the definition has been replaced as a whole.
    virtual void definitionReplaced(Value /*name*/) {}
};

/// Watches the cells of the definitions that have changed, so that their next change is signalled too.
/// An observer calls it before it reads them.
void watchChangedDefinitions();

}  // namespace reprise
