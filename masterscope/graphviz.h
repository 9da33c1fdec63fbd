#pragma once

#include <gvc.h>

namespace reprise {

/// The functions of Graphviz that are used. Its seven libraries would take a fifth of the time that starting does,
/// so they are loaded for the first graph.
struct Graphviz {
    decltype(&agmemread) read;
    decltype(&agclose) close;
    decltype(&agnode) node;
    decltype(&agedge) edge;
    decltype(&gvLayout) layOut;
    decltype(&gvFreeLayout) freeLayout;
    decltype(&gvRenderData) render;
    decltype(&gvFreeRenderData) freeRendering;
    GVC_t* context;
};

/// Fails if it is not installed.
const Graphviz& graphviz();

}  // namespace reprise
