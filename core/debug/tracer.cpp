#include "core/debug/tracer.h"

#include <fmt/format.h>

#include <ostream>
#include <utility>

#include "core/base/limits.h"
#include "core/debug/narrowing.h"
#include "core/debug/trace_files.h"
#include "core/eval/machine.h"
#include "core/library/arguments.h"
#include "core/library/file_names.h"
#include "core/library/safe_writing.h"
#include "core/memory/collector.h"
#include "core/memory/definitions.h"
#include "core/memory/trees.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

/// A call's form, or its value, is cut at about this many characters.
constexpr std::size_t recordedCharacters = 60;
constexpr std::size_t deepestIndent = 40;

/// Past this many calls, a recording is likely to grow large, and copying it at each doubling would cost most.
constexpr std::size_t callsOfASmallRecording = 50'000;

void appendValue(std::string& text, Value value) {
    if (!value.isSmall()) return void(text += abbreviated(value, recordedCharacters));
    const fmt::format_int digits(value.asSmall());
    text.append(digits.data(), digits.size());
}

std::vector<std::string> spellingsOf(Value names) {
    std::vector<std::string> spellings;
    for (const Value name : elements(names)) spellings.push_back(toUtf8(readableText(requireSymbol(name))));
    return spellings;
}

void makeRoomForAll(Recording& recording) {
    constexpr std::size_t usualBytesForACall = 24;
    recording.calls.reserve(limits::recordedCalls);
    recording.text.reserve(limits::recordedCalls * usualBytesForACall);
    preferHugePages(recording.calls.data(), recording.calls.capacity() * sizeof(Recording::Call));
    preferHugePages(recording.text.data(), recording.text.capacity());
}

}  // namespace

Tracer::Tracer() {
    const char* topic = "Tracing and breaking";
    setCallObserver(this);
    defineClosure(topic,
                  {"TRACEFORM",
                   "FORM FNS...",
                   "Evaluates FORM, tracing every function of yours under it; if FNS are named, it shows only those.",
                   {},
                   quoting | parts("RETURN .. CALL")},
                  [this](Args arguments) { return traceForm(car(arguments[0]), cdr(arguments[0])); });
    defineClosure(topic,
                  {"SAVETRACE",
                   "FILE FNS",
                   "Writes the last recording, or the calls of FNS in it, as .svg, as an .html page with a slider, as "
                   ".json for Perfetto, or from the window as .png.",
                   {}},
                  [this](Args arguments) { return save(arguments[0], arguments[1]); });
}

Tracer::~Tracer() { setCallObserver(nullptr); }

Value Tracer::traceForm(Value form, Value functions) {
    const auto finish = [this] { observeAllUserFunctions(--formsBeingTraced_ > 0); };
    for (const Value name : elements(functions)) {
        if (!isUserFunction(name)) failExpected(name, "the name of a function of yours");
    }
    std::ranges::move(spellingsOf(functions), std::back_inserter(recording().named));
    ++formsBeingTraced_;
    observeAllUserFunctions(true);
    try {
        const Value value = evaluate(form);
        finish();
        return value;
    } catch (...) {
        finish();
        throw;
    }
}

Recording& Tracer::recording() {
    if (!run_.recording) {
        run_.recording = std::make_shared<Recording>();
        run_.start = std::chrono::steady_clock::now();
    }
    return *run_.recording;
}

std::uint32_t Tracer::siteOf(Value name, CallSite site) {
    std::vector<Recording::Site>& sites = run_.recording->sites;
    const Value form = site.function ? site.form : NIL;
    const auto [known, isNew] = run_.sites.try_emplace({name.bits(), form.bits()}, sites.size());
    if (!isNew) return known->second;
    run_.forms.push_back(form);
    std::vector<std::string>& functions = run_.recording->functions;
    const std::string spelling = toUtf8(readableText(name));
    const auto function = static_cast<std::uint32_t>(std::ranges::find(functions, spelling) - functions.begin());
    if (function == functions.size()) {
        const std::vector<std::string>& named = run_.recording->named;
        functions.push_back(spelling);
        run_.isPrinted.push_back(printsCalls && (named.empty() || std::ranges::count(named, spelling) > 0));
    }
    sites.push_back(
        {function, form ? toUtf8(readableText(site.function)) : "", pathToForm(definitionOf(site.function), form)});
    return known->second;
}

void Tracer::called(Value name, Args arguments, CallSite site) {
    Recording& made = recording();
    if (made.calls.size() == callsOfASmallRecording) makeRoomForAll(made);
    if (made.calls.size() == limits::recordedCalls || made.text.size() > limits::recordedBytes) {
        run_.open.push_back(Recording::noCall);
        if (!std::exchange(made.isCutShort, true))
            announce(fmt::format("Recording stops after {} calls; the program goes on.", made.calls.size()));
        return;
    }
    Recording::Call call;
    call.parent = run_.open.empty() ? Recording::noCall : run_.open.back();
    call.depth = static_cast<std::uint32_t>(run_.open.size() + 1);
    call.site = siteOf(name, site);
    call.formStart = static_cast<std::uint32_t>(made.text.size());
    (made.text += '(').append(made.functions[made.functionOf(call)], 0, 4 * recordedCharacters);
    for (const Value argument : arguments) {
        if (made.text.size() - call.formStart > 2 * recordedCharacters) {
            made.text += " ...";
            break;
        }
        appendValue(made.text += ' ', argument);
    }
    made.text += ')';
    call.formSize = static_cast<std::uint16_t>(made.text.size() - call.formStart);
    made.greatestDepth = std::max(made.greatestDepth, call.depth);
    if (run_.isPrinted[made.functionOf(call)]) printLine(++run_.printedDepth, made.formOf(call));
    call.began = now();
    run_.open.push_back(static_cast<std::uint32_t>(made.calls.size()));
    made.calls.push_back(call);
}

void Tracer::ended(CallEnd how, Value value) {
    if (run_.open.empty()) return;
    const std::uint32_t index = run_.open.back();
    run_.open.pop_back();
    if (index == Recording::noCall) return;
    Recording& made = *run_.recording;
    Recording::Call& call = made.calls[index];
    call.ended = now();
    call.after = static_cast<std::uint32_t>(made.calls.size());
    call.end = how == CallEnd::Returned ? Recording::End::Returned
               : how == CallEnd::Failed ? Recording::End::Failed
                                        : Recording::End::Exited;
    call.valueStart = static_cast<std::uint32_t>(made.text.size());
    if (how == CallEnd::Returned) appendValue(made.text, value);
    call.valueSize = static_cast<std::uint16_t>(made.text.size() - call.valueStart);
    if (run_.linesPrinted <= limits::tracedLines && run_.isPrinted[made.functionOf(call)])
        printLine(run_.printedDepth--, fmt::format("{} → {}", made.formOf(call), made.outcomeOf(call)));
}

void Tracer::printLine(std::size_t depth, std::string_view line) {
    if (run_.linesPrinted > limits::tracedLines) return;
    if (run_.linesPrinted++ == limits::tracedLines)
        return announce(fmt::format("The trace is not printed beyond {} lines.", limits::tracedLines));
    announce(std::string(2 * std::min(depth - 1, deepestIndent), ' ') + std::string(line));
}

void Tracer::markRoots(Marker& marker) {
    marker.mark(run_.forms);
    for (const Run& held : heldRuns_) marker.mark(held.forms);
}

std::shared_ptr<const Recording> Tracer::recordDuring(const std::function<void()>& event) {
    heldRuns_.push_back(std::exchange(run_, {}));
    event();
    while (!run_.open.empty()) ended(CallEnd::Exited, NIL);
    std::shared_ptr<const Recording> made = std::exchange(run_, std::move(heldRuns_.back())).recording;
    heldRuns_.pop_back();
    if (made) last_ = made;
    return made;
}

Value Tracer::save(Value file, Value functions) const {
    const Recording* saved = run_.recording && run_.open.empty() ? run_.recording.get() : last_.get();
    if (saved == nullptr)
        fail(ErrorKind::IllegalArgument, file, "Nothing has been traced yet. Try (TRACEFORM (FOO 3)) first");
    const std::string path = pathOf(file);
    const std::string ending = endingOf(path);
    if (ending != ".svg" && ending != ".html" && ending != ".json" && (ending != ".png" || !drawPicture)) {
        failExpected(file, drawPicture ? "a name that ends in .svg, .html, .json or .png"
                                       : "a name that ends in .svg, .html or .json; only the window draws .png");
    }
    const std::vector<std::string> names = spellingsOf(requireList(functions));
    for (const std::string& name : names) {
        if (std::ranges::count(saved->functions, name) == 0)
            fail(ErrorKind::IllegalArgument, functions, "The recording has no call of {}", name);
    }
    const bool keepsAll = ending == ".json" && names.empty() && saved->named.empty();
    const Recording chosen =
        keepsAll ? Recording() : narrowed(*saved, functions ? choiceOf(*saved, names) : usualChoice(*saved));
    replaceFile(path, [&](std::ostream& output) {
        if (ending == ".png") output << drawPicture(chosen);
        if (ending == ".svg") writeTraceSvg(chosen, output);
        if (ending == ".html") writeTraceHtml(chosen, output);
        if (ending == ".json") writeTraceJson(keepsAll ? *saved : chosen, output);
    });
    return fullNameOf(path);
}

}  // namespace reprise
