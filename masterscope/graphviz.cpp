#include "masterscope/graphviz.h"

#include <dlfcn.h>

#include "core/base/errors.h"

namespace reprise {
namespace {

[[noreturn]] void failToLoad() {
    fail(ErrorKind::FileSystem, NIL, "Call graphs need Graphviz, which cannot be loaded: {}", dlerror());
}

template <class Function>
Function functionIn(void* library, const char* name) {
    void* address = dlsym(library, name);
    if (address == nullptr) failToLoad();
    return reinterpret_cast<Function>(address);
}

Graphviz load() {
    void* library = dlopen(GRAPHVIZ_LIBRARY, RTLD_NOW);
    if (library == nullptr) failToLoad();
#define REPRISE_FIND(function) functionIn<decltype(&(function))>(library, #function)
    return {REPRISE_FIND(agmemread),    REPRISE_FIND(agclose),          REPRISE_FIND(agnode),
            REPRISE_FIND(agedge),       REPRISE_FIND(gvLayout),         REPRISE_FIND(gvFreeLayout),
            REPRISE_FIND(gvRenderData), REPRISE_FIND(gvFreeRenderData), REPRISE_FIND(gvContext)()};
#undef REPRISE_FIND
}

}  // namespace

const Graphviz& graphviz() {
    static const Graphviz loaded = load();
    return loaded;
}

}  // namespace reprise
