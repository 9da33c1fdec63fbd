#pragma once

#include <span>

namespace reprise {

class EditorTab;

/// Something that the menus do to the editor in front. One without a title is a separator.
struct EditorAction {
    const char* title = nullptr;
    const char* keys = nullptr;
    void (*run)(EditorTab& tab) = nullptr;
};

std::span<const EditorAction> draftActions();
std::span<const EditorAction> structureActions();
std::span<const EditorAction> movingActions();
std::span<const EditorAction> fileActions();

}  // namespace reprise
