#include "core/memory/roots.h"

namespace reprise {

constinit RootedBlock rootedBlocks{&rootedBlocks, &rootedBlocks, 0};

std::vector<RootSource*>& rootSources() {
    static std::vector<RootSource*> sources;
    return sources;
}

RootSource::RootSource() { rootSources().push_back(this); }
RootSource::~RootSource() { std::erase(rootSources(), this); }

}  // namespace reprise
