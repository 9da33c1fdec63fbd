#include "core/eval/hooks.h"

namespace reprise {

Hooks& hooks() {
    static Hooks instance;
    return instance;
}

}  // namespace reprise
