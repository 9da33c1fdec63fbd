#include "core/eval/instruction.h"

namespace reprise {
namespace {

// clang-format off
#define REPRISE_INFO(name, pops, pushes, format, role, ...) \
    {#name, []([[maybe_unused]] std::int32_t count) { return (pops); }, (pushes), \
     OpInfo::Format::format, OpInfo::Role::role, __VA_ARGS__},
// clang-format on
constexpr OpInfo opTable[] = {REPRISE_OPERATIONS(REPRISE_INFO)};
#undef REPRISE_INFO

}  // namespace

const OpInfo& infoOf(Op op) { return opTable[static_cast<std::size_t>(op)]; }

std::int32_t stackEffect(Op op, std::int32_t count) { return infoOf(op).pushes - infoOf(op).pops(count); }

}  // namespace reprise
