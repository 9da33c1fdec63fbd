#include "core/eval/code.h"

#include "core/forms/builtin.h"
#include "core/memory/collector.h"

namespace reprise {

void Code::markParts(Marker& marker) const {
    marker.mark(source);
    for (const Value constant : constants) marker.mark(constant);
    for (const SourceSpot& spot : spots) {
        marker.mark(spot.cell);
        marker.mark(spot.origin);
        marker.mark(spot.operands);
        marker.markIfAny(spot.general);
    }
}

std::size_t Code::ownedBytes() const {
    return instructions.capacity() * sizeof(Instruction) + spots.capacity() * sizeof(SourceSpot);
}

void Code::onStale() {
    Symbol& owner = symbolOf(name);
    if (owner.code != this) return;
    owner.code = nullptr;
    owner.fastCode = nullptr;
}

}  // namespace reprise
