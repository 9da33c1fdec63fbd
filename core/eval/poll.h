#pragma once

namespace reprise {

/// Does what `askAttention` has asked for: collects, serves requests, or fails with an interrupt.
void attend();

}  // namespace reprise
