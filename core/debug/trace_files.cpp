#include "core/debug/trace_files.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <ostream>

#include "core/base/attention.h"
#include "core/base/text.h"
#include "core/debug/call_tree.h"

namespace reprise {
namespace {

std::string xmlText(std::string_view text) {
    Text escaped;
    for (const char32_t character : fromUtf8(text)) {
        const bool isForbidden = character < U' ' || character == 0xFFFE || character == 0xFFFF;
        escaped += character == U'<'   ? U"&lt;"
                   : character == U'>' ? U"&gt;"
                   : character == U'&' ? U"&amp;"
                                       : Text(1, isForbidden ? U'\uFFFD' : character);
    }
    return toUtf8(escaped);
}

std::string jsonText(std::string_view text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace

void writeTraceSvg(const Recording& recording, std::ostream& file) {
    constexpr double margin = 20;
    const CallTree tree = layOutCallTree(recording);
    file << fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="-{2} -{2} {0:.0f} {1:.0f}" font-family="'DejaVu Sans Mono', Menlo, monospace" font-size="{3}" text-anchor="middle">
<title>{4}</title>
<rect x="-{2}" y="-{2}" width="100%" height="100%" fill="white"/>
)",
        tree.width + 2 * margin, tree.height + 2 * margin, margin, CallTree::fontSize, recording.summary());
    for (const CallTree::Node& node : tree.nodes) {
        const bool hasFailed = recording.calls[node.call].end == Recording::End::Failed;
        if (node.parent != CallTree::noParent) {
            const double top = node.y - CallTree::rowHeight + CallTree::nodeHeight;
            file << fmt::format(
                "<path d=\"M{0:.1f} {1}C{0:.1f} {2} {3:.1f} {2} {3:.1f} {4}\" fill=\"none\" stroke=\"#8794a8\"/>\n",
                tree.nodes[node.parent].x, top, (top + node.y) / 2, node.x, node.y);
        }
        file << fmt::format(
            "<rect x=\"{:.1f}\" y=\"{}\" width=\"{:.1f}\" height=\"{}\" rx=\"6\" fill=\"#{:06x}\" stroke=\"{}\"/>\n",
            node.x - node.width / 2, node.y, node.width, CallTree::nodeHeight, node.fill,
            hasFailed ? "#c62828" : "#8794a8");
        const auto writeText = [&](double below, const char* colour, const std::string& text) {
            file << fmt::format("<text x=\"{:.1f}\" y=\"{}\" fill=\"{}\">{}</text>\n", node.x, node.y + below, colour,
                                xmlText(text));
        };
        writeText(17, hasFailed ? "#c62828" : "#1f242e", node.label);
        if (node.hiddenCalls > 0) writeText(40, "#1f5fc4", fmt::format("+{}", node.hiddenCalls));
    }
    file << "</svg>\n";
}

void writeTraceJson(const Recording& recording, std::ostream& file) {
    file << R"({"displayTimeUnit": "ns", "traceEvents": [)";
    for (const Recording::Call& call : recording.calls) {
        checkInterrupt();
        file << fmt::format(
            R"({}{{"name": {}, "ph": "X", "pid": 1, "tid": 1, "ts": {:.3f}, "dur": {:.3f}, "args": {{"call": {}, "value": {}}}}})",
            &call == recording.calls.data() ? "\n" : ",\n", jsonText(recording.functions[recording.functionOf(call)]),
            static_cast<double>(call.began) / 1000, static_cast<double>(call.ended - call.began) / 1000,
            jsonText(recording.formOf(call)), jsonText(recording.outcomeOf(call)));
    }
    file << "\n]}\n";
}

}  // namespace reprise
