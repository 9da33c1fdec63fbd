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

/// The steps at which the call begins and ends, as a timeline counts them.
std::string stepsOf(const Recording& recording, std::uint32_t call) {
    const Recording::Call& made = recording.calls[call];
    return fmt::format(R"(data-begin="{}" data-end="{}")", 2 * call - made.depth + 1, 2 * made.after - made.depth);
}

void writeNode(const Recording& recording, const CallTree::Node& node, std::ostream& file) {
    const bool hasFailed = recording.calls[node.call].end == Recording::End::Failed;
    file << fmt::format(
        R"(<g class="call" {}><rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{}" rx="6" fill="#{:06x}" stroke="{}"/>)",
        stepsOf(recording, node.call), node.corner.x, node.corner.y, node.width, node.height, node.fill,
        hasFailed ? "#c62828" : "#8794a8");
    const auto write = [&](const char* kind, const char* colour, const CallTree::Words& words) {
        constexpr double baseline = 4;
        if (words.text.empty()) return;
        file << fmt::format(R"(<text class="{}" x="{:.1f}" y="{:.1f}" fill="{}">{}</text>)", kind, words.at.x,
                            words.at.y + baseline, colour, xmlText(words.text));
    };
    write("form", "#1f242e", node.form);
    write("value", hasFailed ? "#c62828" : "#1b6e3c", node.outcome);
    write("note", "#1f5fc4", node.note);
    file << "</g>\n";
}

constexpr const char* pageStart = R"(<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<style>
body { margin: 0; font: 18px sans-serif; color: #1f242e }
header { display: flex; gap: 1em; align-items: center; padding: .6em 1em; background: #f4f6fa; position: sticky; top: 0 }
input { flex: 1 } button { font: inherit; width: 5em }
svg { display: block; margin: auto; width: 100%; height: calc(100vh - 60px) }
.future, .running .value, .running.return { visibility: hidden }
.running rect, path.running { stroke: #1f5fc4; stroke-width: 2 }
</style>
)";

constexpr const char* pageEnd = R"(<script>
const slider = document.querySelector('input'), button = document.querySelector('button');
const parts = [...document.querySelectorAll('[data-begin]')];
const steps = [...new Set(parts.flatMap(part => [+part.dataset.begin, +part.dataset.end]))].sort((a, b) => a - b);
let player = 0;
function show() {
  const step = steps[slider.value];
  for (const part of parts) {
    part.classList.toggle('future', step < +part.dataset.begin);
    part.classList.toggle('running', step >= +part.dataset.begin && step < +part.dataset.end);
  }
}
function pause() { clearInterval(player); player = 0; button.textContent = 'Play'; }
button.onclick = () => {
  if (player) return pause();
  if (slider.value === slider.max) slider.value = 0;
  button.textContent = 'Pause';
  player = setInterval(() => { slider.stepUp(); show(); if (slider.value === slider.max) pause(); }, 600);
  show();
};
slider.oninput = show;
slider.value = slider.max = steps.length - 1;
</script></html>
)";

}  // namespace

CallTree treeForPrinting(const Recording& recording) {
    constexpr double pageWidth = 1400;
    CallTree::Options options = fittedTo(recording, {}, pageWidth, pageWidth);
    options.levels = UINT32_MAX;
    return layOutCallTree(recording, options);
}

void writeTraceSvg(const Recording& recording, std::ostream& file) {
    constexpr double margin = 20;
    const CallTree tree = treeForPrinting(recording);
    file << fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="-{2} -{2} {0:.0f} {1:.0f}" font-family="'DejaVu Sans Mono', Menlo, monospace" font-size="{3}">
<title>{4}</title>
<marker id="tip" viewBox="0 0 6 6" refX="5" refY="3" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0L6 3L0 6z" fill="#8794a8"/></marker>
<rect x="-{2}" y="-{2}" width="{0:.0f}" height="{1:.0f}" fill="white"/>
)",
        tree.width + 2 * margin, tree.height + 2 * margin, margin, CallTree::fontSize, recording.summary());
    for (const auto& [kind, call, points] : tree.edges) {
        file
            << fmt::format(
                   R"(<path {} d="M{:.1f} {:.1f}C{:.1f} {:.1f} {:.1f} {:.1f} {:.1f} {:.1f}" fill="none" stroke="#8794a8"{}/>)",
                   stepsOf(recording, call), points[0].x, points[0].y, points[1].x, points[1].y, points[2].x,
                   points[2].y, points[3].x, points[3].y,
                   kind == CallTree::Edge::Kind::Return ? " class=\"return\" marker-end=\"url(#tip)\"" : "")
            << '\n';
    }
    for (const CallTree::Node& node : tree.nodes) writeNode(recording, node, file);
    file << "</svg>\n";
}

void writeTraceHtml(const Recording& recording, std::ostream& file) {
    file << pageStart << "<title>"
         << xmlText(recording.calls.empty() ? "No calls" : recording.formOf(recording.calls.front()))
         << "</title>\n<header><button>Play</button><input type=\"range\" aria-label=\"Time\" min=\"0\">"
         << recording.summary() << "</header>\n";
    writeTraceSvg(recording, file);
    file << pageEnd;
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
