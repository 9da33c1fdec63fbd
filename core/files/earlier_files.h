#pragma once

namespace reprise {

/// Brings up to date what a workspace of format 1 knows of its files.
void upgradeEarlierFiles();

}  // namespace reprise
