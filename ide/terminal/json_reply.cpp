#include <nlohmann/json.hpp>

#include "ide/terminal/console.h"

namespace reprise {

std::string jsonReply(const Reply& reply, const std::string& output) {
    const auto text = [](const std::optional<std::string>& part) {
        return part ? nlohmann::json(*part).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) : "null";
    };
    return "{\"event\": " + std::to_string(reply.event) + ", \"value\": " + text(reply.value) +
           ", \"output\": " + text(output) + ", \"error\": " + text(reply.error) + "}";
}

}  // namespace reprise
