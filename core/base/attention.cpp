#include "core/base/attention.h"

#include "core/base/errors.h"

namespace reprise {

std::atomic<unsigned> pendingAttention{0};

void failInterrupted() { fail(ErrorKind::Interrupt, NIL, "The program was interrupted"); }

}  // namespace reprise
